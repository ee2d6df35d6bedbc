/* The list of commands, in the order that the help shows them. */
#include "cli/core.h"

const cli_command *cli_command_at(size_t index)
{
    static const cli_command *const commands[] = {
        &cli_solve,  &cli_check,   &cli_lp,       &cli_audit,   &cli_spanner,
        &cli_stress, &cli_compare, &cli_generate, &cli_convert, &cli_draw};
    return index < sizeof commands / sizeof *commands ? commands[index] : NULL;
}
