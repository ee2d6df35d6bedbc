/* Makes one summary from the records of several shards. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "stress/failure.h"
#include "stress/summary.h"

typedef struct {
    cr_record record;
    const char *file;
    size_t line;
} located_record;

typedef struct {
    located_record *at;
    size_t count, capacity;
} record_pile;

static covroute_status add_line(record_pile *pile, char *text, const char *file, size_t line,
                                covroute_error *error)
{
    if (pile->count == pile->capacity) {
        pile->capacity = 2 * pile->capacity + 256;
        located_record *grown = realloc(pile->at, pile->capacity * sizeof *grown);
        if (!grown)
            return CR_STRESS_NO_MEMORY(error);
        pile->at = grown;
    }
    located_record *entry = &pile->at[pile->count++];
    *entry = (located_record){.file = file, .line = line};
    covroute_error cause;
    covroute_status status = cr_record_parse(text, &entry->record, &cause);
    return status == COVROUTE_OK
               ? status
               : CR_STRESS_FAIL(error, status, "%s:%zu: %s", file, line, cause.message);
}

static covroute_status read_file(record_pile *pile, const covroute_source *source,
                                 covroute_error *error)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    if (source->data && source->size == 0)
        return COVROUTE_OK;
    FILE *stream =
        source->data ? fmemopen((void *)source->data, source->size, "r") : fopen(source->name, "r");
    covroute_status status = COVROUTE_OK;
    char *buffer = NULL;
    size_t room = 0, line = 0;
    while (stream && status == COVROUTE_OK && getline(&buffer, &room, stream) >= 0) {
        char *text = buffer + (strncmp(buffer, byte_order_mark, 3) == 0 ? 3 : 0);
        line++;
        if (text[strspn(text, " \t\r\n")] != '\0')
            status = add_line(pile, text, source->name, line, error);
    }
    if (status == COVROUTE_OK && (!stream || !feof(stream)))
        status = CR_STRESS_FAIL(error, errno == ENOMEM ? COVROUTE_NO_MEMORY : COVROUTE_IO,
                                "cannot read %s: %s", source->name, strerror(errno));
    free(buffer);
    if (stream)
        fclose(stream);
    return status;
}

static int by_index(const void *left, const void *right)
{
    uint64_t a = ((const located_record *)left)->record.counts[CR_RECORD_INDEX];
    uint64_t b = ((const located_record *)right)->record.counts[CR_RECORD_INDEX];
    return (a > b) - (a < b);
}

static covroute_status check_neighbours(const located_record *a, const located_record *b,
                                        covroute_error *error)
{
    for (cr_record_text field = CR_RECORD_SUBJECT; field <= CR_RECORD_SETTINGS; field++)
        if (strcmp(a->record.texts[field], b->record.texts[field]) != 0)
            return CR_STRESS_FAIL(error, COVROUTE_BAD_INPUT,
                                  "%s:%zu and %s:%zu are from different campaigns, \"%s\" and "
                                  "\"%s\"; shards must differ in --shard alone",
                                  a->file, a->line, b->file, b->line, a->record.texts[field],
                                  b->record.texts[field]);
    if (by_index(a, b) == 0)
        return CR_STRESS_FAIL(error, COVROUTE_BAD_INPUT,
                              "%s:%zu and %s:%zu both record instance %ju; give each shard once",
                              a->file, a->line, b->file, b->line,
                              (uintmax_t)a->record.counts[CR_RECORD_INDEX]);
    return COVROUTE_OK;
}

static covroute_status sum_up(cr_summary *summary, record_pile *pile, covroute_error *error)
{
    if (pile->count == 0)
        return CR_STRESS_FAIL(error, COVROUTE_BAD_INPUT, "the files hold no records");
    qsort(pile->at, pile->count, sizeof *pile->at, by_index);
    covroute_status status = COVROUTE_OK;
    for (size_t i = 1; status == COVROUTE_OK && i < pile->count; i++)
        status = check_neighbours(&pile->at[i - 1], &pile->at[i], error);

    /* Other shards ran on past the finding at which a single run would have ended. */
    for (size_t i = 0; status == COVROUTE_OK && i < pile->count; i++) {
        status = cr_summary_add(summary, &pile->at[i].record, error);
        if (pile->at[i].record.last)
            break;
    }
    return status;
}

covroute_status cr_summary_merge(cr_summary *summary, const covroute_source *files, size_t count,
                                 covroute_error *error)
{
    record_pile pile = {0};
    covroute_status status = COVROUTE_OK;
    for (size_t i = 0; status == COVROUTE_OK && i < count; i++)
        status = read_file(&pile, &files[i], error);
    if (status == COVROUTE_OK)
        status = sum_up(summary, &pile, error);
    for (size_t i = 0; i < pile.count; i++)
        cr_record_free(&pile.at[i].record);
    free(pile.at);
    return status;
}
