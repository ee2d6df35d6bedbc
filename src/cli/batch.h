/* What the commands that run many instances share. */
#ifndef CR_CLI_BATCH_H
#define CR_CLI_BATCH_H

#include "cli/cli.h"

/* From here on a signal does not end the process, but makes cli_batch_stopped true. */
void cli_batch_catch_signals(void);
void cli_batch_stop(void);
bool cli_batch_stopped(void);

/* A source for each operand. On success the caller frees the array. */
cli_exit cli_operand_sources(cli_call *call, covroute_source **sources);

/* Reads up to nine digits, and returns what follows them; NULL if there are none, or more. */
const char *cli_take_whole(const char *text, uint32_t *value);

/* The option --terminals, as N or N-M. It leaves both as they are if it was not given. */
cli_exit cli_terminals(cli_call *call, uint32_t *least, uint32_t *most);

/* The option --shard: this process takes the items first, first + stride, and so on. */
cli_exit cli_shard(cli_call *call, uint64_t *first, uint64_t *stride);

#endif
