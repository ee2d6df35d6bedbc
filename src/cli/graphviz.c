/*
 * Runs `dot` directly, with no shell and none of the user's text among its arguments. The image
 * comes back through a pipe, so that this program's own checked writes put it on the disk.
 */
#include "cli/graphviz.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; /* NOLINT(readability-redundant-declaration): only some systems have it */

/* Returns an error number, or 0. */
static int start_dot(const char *type, int input, const int image[2], int messages, pid_t *child)
{
    char program[] = "dot", format[16], resolution[] = "-Gdpi=160";
    snprintf(format, sizeof format, "-T%s", type);
    char *arguments[] = {program, format, strcmp(type, "png") == 0 ? resolution : NULL, NULL};
    const int streams[] = {input, image[1], messages};

    posix_spawn_file_actions_t actions;
    int cause = posix_spawn_file_actions_init(&actions);
    if (cause != 0)
        return cause;
    for (int stream = 0; stream < 3 && cause == 0; stream++)
        cause = posix_spawn_file_actions_adddup2(&actions, streams[stream], stream);
    if (cause == 0)
        cause = posix_spawn_file_actions_addclose(&actions, image[0]);
    if (cause == 0)
        cause = posix_spawnp(child, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

/* Whether there was anything to copy, and all of it was read. A failed write marks the stream. */
static bool copy_all(int from, FILE *to)
{
    char buffer[1 << 16];
    for (bool any = false;;) {
        ssize_t size = read(from, buffer, sizeof buffer);
        if (size == 0 || (size < 0 && errno != EINTR))
            return any && size == 0;
        if (size > 0) {
            cli_output_write(to, buffer, (size_t)size);
            any = true;
        }
    }
}

static bool ended_well(pid_t child)
{
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return false;
    return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

static cli_exit cannot_start(cli_call *call, const char *type, int cause)
{
    return cli_fail(call, CLI_UNUSABLE,
                    "cannot run Graphviz's dot to make the %s file: %s. Install the graphviz "
                    "package, or write a .dot file",
                    type, strerror(cause));
}

static cli_exit pass_on_failure(cli_call *call, const char *type, FILE *messages)
{
    char line[256];
    rewind(messages);
    if (!fgets(line, sizeof line, messages))
        snprintf(line, sizeof line, "it gave no reason");
    line[strcspn(line, "\r\n")] = '\0';
    return cli_fail(call, CLI_UNUSABLE, "Graphviz's dot failed to make the %s file: %s", type,
                    line);
}

static cli_exit convert(cli_call *call, FILE *dot, const char *type, FILE *image, FILE *messages)
{
    int ends[2];
    pid_t child = 0;
    if (lseek(fileno(dot), 0, SEEK_SET) != 0 || pipe(ends) != 0)
        return cannot_start(call, type, errno);
    int cause = start_dot(type, fileno(dot), ends, fileno(messages), &child);
    close(ends[1]);
    bool copied = cause == 0 && copy_all(ends[0], image);
    close(ends[0]);
    if (cause != 0)
        return cannot_start(call, type, cause);
    return ended_well(child) && copied ? CLI_OK : pass_on_failure(call, type, messages);
}

cli_exit cli_graphviz(cli_call *call, FILE *dot, const char *type, FILE *image)
{
    FILE *messages = tmpfile();
    if (!messages)
        return cannot_start(call, type, errno);
    cli_progress("running Graphviz");
    cli_exit code = convert(call, dot, type, image, messages);
    fclose(messages);
    return code;
}
