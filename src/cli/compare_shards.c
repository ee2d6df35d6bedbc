/*
 * A table's columns do not say how many files the whole comparison has. So a shard leaves a note
 * beside its table, "shard 2/4 of 26 files", from which --merge learns what is missing.
 */
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/batch.h"
#include "cli/compare.h"
#include "cli/core.h"

#define ENDING ".shard"

enum { MOST_NAMED = 20 };

typedef struct {
    uint32_t shard, shards, files;
} note;

cli_exit cli_shard_note_write(cli_call *call, const cli_compare_plan *plan, const char *table)
{
    char path[PATH_MAX + sizeof ENDING];
    FILE *stream;
    snprintf(path, sizeof path, "%s" ENDING, table);
    if (plan->stride == 1 && access(path, F_OK) != 0)
        return CLI_OK;
    CLI_TRY(cli_output_reserve(call, path));
    CLI_TRY(cli_output_open(call, path, &stream));
    fprintf(stream, "shard %" PRIu64 "/%" PRIu64 " of %zu files\n", plan->first + 1, plan->stride,
            plan->all_files);
    return CLI_OK;
}

static const char *take(const char *text, const char *before, uint32_t *number)
{
    bool found = text && strncmp(text, before, strlen(before)) == 0;
    return found ? cli_take_whole(text + strlen(before), number) : NULL;
}

/* Leaves the note as it is if the table has none. */
static cli_exit read_note(cli_call *call, const char *table, note *found)
{
    char path[PATH_MAX + sizeof ENDING], line[64];
    snprintf(path, sizeof path, "%s" ENDING, table);
    FILE *stream = fopen(path, "re");
    if (!stream)
        return CLI_OK;
    const char *rest = take(fgets(line, sizeof line, stream), "shard ", &found->shard);
    fclose(stream);
    if (!take(take(rest, "/", &found->shards), " of ", &found->files))
        return cli_fail(call, CLI_UNUSABLE, "%s:1: this is not a note that compare wrote", path);
    return CLI_OK;
}

/* Says nothing unless all tables are shards of one count. A shard past the last file is empty. */
static void name_missing(const note *notes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (notes[i].shards != notes[0].shards)
            return;
    for (uint32_t shard = 1, named = 0;
         shard <= notes[0].shards && shard <= notes[0].files && named < MOST_NAMED; shard++) {
        size_t i = 0;
        while (i < count && notes[i].shard != shard)
            i++;
        if (i < count)
            continue;
        char line[64];
        snprintf(line, sizeof line, "the table of shard %" PRIu32 "/%" PRIu32 " is missing", shard,
                 notes[0].shards);
        cli_complain(line);
        named++;
    }
}

static cli_exit read_all(cli_call *call, cli_table *table, note *notes, size_t *files)
{
    size_t count = 0;
    for (size_t i = 0; i < call->operand_count; i++) {
        if (cli_has_extension(call->operands[i], ".csv" ENDING))
            continue; /* a pattern such as shard* takes in the notes too */
        CLI_TRY(cli_table_read(call, table, call->operands[i], false));
        CLI_TRY(read_note(call, call->operands[i], &notes[count]));
        *files = notes[count].files > *files ? notes[count].files : *files;
        count++;
    }
    name_missing(notes, count);
    return table->row_count ? CLI_OK : cli_fail(call, CLI_UNUSABLE, "the tables hold no rows");
}

cli_exit cli_shards_read(cli_call *call, cli_table *table, size_t *files)
{
    note *notes = calloc(call->operand_count, sizeof *notes);
    if (!notes)
        return cli_fail(call, CLI_LIMIT, "out of memory");
    cli_exit code = read_all(call, table, notes, files);
    free(notes);
    return code;
}
