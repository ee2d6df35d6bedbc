#include "cli/batch.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

static atomic_bool signalled;

static void note_signal(int number)
{
    (void)number;
    signalled = true;
}

/*
 * A solver's process group does not get the terminal's signals, so no signal that can be caught
 * may end this process before it has ended those groups.
 */
void cli_batch_catch_signals(void)
{
    struct sigaction catching = {.sa_handler = note_signal, .sa_flags = SA_RESTART}, hangup;
    sigemptyset(&catching.sa_mask);
    sigaction(SIGINT, &catching, NULL);
    sigaction(SIGTERM, &catching, NULL);
    sigaction(SIGQUIT, &catching, NULL);
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
        sigaction(SIGHUP, &catching, NULL);
    /* If this is inherited as ignored, solvers' exit statuses are lost. */
    signal(SIGCHLD, SIG_DFL);
}

void cli_batch_stop(void)
{
    signalled = true;
}

bool cli_batch_stopped(void)
{
    return signalled;
}

cli_exit cli_operand_sources(cli_call *call, covroute_source **sources)
{
    *sources = calloc(call->operand_count + 1, sizeof **sources);
    cli_exit code = *sources ? CLI_OK : cli_fail(call, CLI_LIMIT, "out of memory");
    for (size_t i = 0; *sources && code == CLI_OK && i < call->operand_count; i++)
        code = cli_source(call, call->operands[i], &(*sources)[i]);
    if (code != CLI_OK) {
        free(*sources);
        *sources = NULL;
    }
    return code;
}

const char *cli_take_whole(const char *text, uint32_t *value)
{
    size_t digits = strspn(text, "0123456789");
    *value = (uint32_t)strtoul(text, NULL, 10);
    return digits > 0 && digits < 10 ? text + digits : NULL;
}

cli_exit cli_terminals(cli_call *call, uint32_t *least, uint32_t *most)
{
    const char *range = cli_value(call, "terminals");
    if (!range)
        return CLI_OK;
    const char *rest = cli_take_whole(range, least);
    *most = *least;
    if (rest && *rest == '-')
        rest = cli_take_whole(rest + 1, most);
    if (!rest || *rest || *least == 0 || *most < *least)
        return cli_usage(call, "--terminals takes a count or a range, such as 4 or 2-6, not \"%s\"",
                         range);
    return CLI_OK;
}

/* Shard 0 is shard N, so that schedulers may count from either 0 or 1. */
cli_exit cli_shard(cli_call *call, uint64_t *first, uint64_t *stride)
{
    const char *shard = cli_flag(call, "shard") ? cli_value(call, "shard") : "1/1";
    uint32_t number, count = 0;
    const char *rest = cli_take_whole(shard, &number);
    rest = rest && *rest == '/' ? cli_take_whole(rest + 1, &count) : NULL;
    if (!rest || *rest || count == 0 || number > count)
        return cli_usage(call, "--shard takes I/N with I from 1 to N, such as 2/4, not \"%s\"",
                         shard);
    *first = (number + count - 1) % count;
    *stride = count;
    return CLI_OK;
}
