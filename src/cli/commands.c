/* The list of commands, in the order that the help shows them. */
#include "cli/core.h"

#pragma weak cli_solve
#pragma weak cli_lp
#pragma weak cli_audit
#pragma weak cli_spanner
#pragma weak cli_stress
#pragma weak cli_generate
#pragma weak cli_convert
#pragma weak cli_draw
#pragma weak cli_check

const cli_command *cli_command_at(size_t index)
{
    static const cli_command *const commands[] = {&cli_solve,    &cli_check,   &cli_lp,
                                                  &cli_audit,    &cli_spanner, &cli_stress,
                                                  &cli_generate, &cli_convert, &cli_draw};
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++)
        if (commands[i] && index-- == 0)
            return commands[i];
    return NULL;
}
