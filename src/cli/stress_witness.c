/* Writes a finding: the instance, and beside it the files with which anyone can confirm it. */
#include <stdlib.h>
#include <string.h>

#include "cli/stress.h"

cli_exit cli_witness_reserve(cli_call *call, cli_witness *witness, const char *path)
{
    static const char *const endings[CLI_WITNESS_FILES] = {"", ".cert", ".better.cert",
                                                           ".better.csv", ".out"};
    bool has_extension =
        cli_has_extension(path, ".cov") || strcmp(cli_instance_format(path), "cov") != 0;
    size_t stem = has_extension ? (size_t)(strrchr(path, '.') - path) : strlen(path);
    /* Only a file in a directory has a place beside it for more. */
    for (size_t i = 0; i < (cli_output_is_stream(path) ? 1 : CLI_WITNESS_FILES); i++) {
        size_t length = i == CLI_WITNESS_INSTANCE ? strlen(path) : stem;
        size_t size = length + strlen(endings[i]) + 1;
        witness->paths[i] = malloc(size);
        if (!witness->paths[i])
            return cli_fail(call, CLI_LIMIT, "out of memory");
        snprintf(witness->paths[i], size, "%.*s%s", (int)length, path, endings[i]);
        if (i != CLI_WITNESS_INSTANCE)
            CLI_TRY(cli_output_reserve(call, witness->paths[i]));
    }
    return CLI_OK;
}

static cli_exit write_result(cli_call *call, cli_witness *witness, cli_witness_file file,
                             covroute_result *result, const char *format)
{
    witness->written[file] = result && witness->paths[file];
    return result ? cli_output_result(call, witness->paths[file], result, format) : CLI_OK;
}

cli_exit cli_witness_write(cli_call *call, cli_witness *witness)
{
    const cr_attempt *attempt = witness->attempt;
    CLI_TRY(
        cli_output_instance(call, witness->paths[CLI_WITNESS_INSTANCE], attempt->instance, NULL));
    witness->written[CLI_WITNESS_INSTANCE] = true;

    covroute_result *better = attempt->record.outcome == CR_VIOLATION ? attempt->reference : NULL;
    CLI_TRY(write_result(call, witness, CLI_WITNESS_CERTIFICATE, attempt->result, "certificate"));
    CLI_TRY(write_result(call, witness, CLI_WITNESS_BETTER_CERTIFICATE, better, "certificate"));
    CLI_TRY(write_result(call, witness, CLI_WITNESS_BETTER_ROUTES, better, "csv"));
    if (!attempt->output || !witness->paths[CLI_WITNESS_SOLVER_OUTPUT])
        return CLI_OK;
    FILE *stream;
    CLI_TRY(cli_output_open(call, witness->paths[CLI_WITNESS_SOLVER_OUTPUT], &stream));
    cli_output_write(stream, attempt->output, attempt->output_size);
    witness->written[CLI_WITNESS_SOLVER_OUTPUT] = true;
    return CLI_OK;
}

void cli_witness_free(cli_witness *witness)
{
    for (size_t i = 0; i < CLI_WITNESS_FILES; i++)
        free(witness->paths[i]);
}
