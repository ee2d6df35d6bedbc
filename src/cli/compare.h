/* The pieces of the compare command. */
#ifndef CR_CLI_COMPARE_H
#define CR_CLI_COMPARE_H

#include <gmp.h>

#include "cli/cli.h"

/* ---- compare_plan.c: what to run ---- */

typedef struct {
    const char *name;
    const char *command; /* NULL for a method */
    covroute_method method;
} cli_entrant;

/* Starts as {0}. */
typedef struct {
    cli_entrant *entrants;
    size_t entrant_count;
    char **files; /* this shard's, sorted */
    size_t file_count, capacity;
    uint64_t first, stride; /* as from cli_shard */
    size_t all_files;       /* of all shards */
    size_t passed_over;     /* files in folders that are not named as networks are */
    const char *format;     /* in which commands get each instance; NULL for the file itself */
    double timeout;
} cli_compare_plan;

/* The plan must be freed, on failure too. */
cli_exit cli_compare_plan_read(cli_call *call, cli_compare_plan *plan);
void cli_compare_plan_free(cli_compare_plan *plan);

/* ---- compare_rows.c: the results, in memory and as CSV ---- */

typedef enum {
    CLI_FILE,
    CLI_SOLVER,
    CLI_STATUS,
    CLI_COST,
    CLI_BOUND,
    CLI_RATIO,
    CLI_OPTIMAL,
    CLI_SECONDS,
    CLI_COLUMNS
} cli_column;

extern const char *const cli_column_names[CLI_COLUMNS];

typedef struct {
    char *cells[CLI_COLUMNS]; /* empty where there is no value */
    size_t solver;            /* its place in the table's list */
} cli_row;

/* Starts as {0}. */
typedef struct {
    cli_row *rows;
    size_t row_count, row_capacity;
    char **solvers;
    size_t solver_count, solver_capacity;
} cli_table;

/* Finds a solver's place, adding it if it is new. */
cli_exit cli_table_solver(cli_call *call, cli_table *table, const char *name, size_t *place);

/* Copies the cells, of which any may be NULL, to a new last row. */
cli_exit cli_table_add(cli_call *call, cli_table *table, const char *const cells[CLI_COLUMNS]);

/* Adds a file's rows. A last one that was cut off, and with `bounded` any with no bound, is left
 * out. */
cli_exit cli_table_read(cli_call *call, cli_table *table, const char *path, bool bounded);

/* Sorts by file and then by solver. Refuses a repeated row, and two bounds for one file. */
cli_exit cli_table_sort(cli_call *call, cli_table *table);

/* In a sorted table, the place after the last row with the same file as row `first`. */
size_t cli_table_file_end(const cli_table *table, size_t first);
size_t cli_table_file_count(const cli_table *table);

void cli_table_write(FILE *stream, const cli_table *table);
void cli_row_write(FILE *stream, const char *const cells[CLI_COLUMNS]);
void cli_table_free(cli_table *table);

/* Reads "12", "0.5" or "7/3". False for anything else. */
bool cli_cell_number(const char *cell, mpq_ptr value);

static inline bool cli_row_is_valid(const cli_row *row)
{
    return row->cells[CLI_COST][0] != '\0';
}

static inline bool cli_row_is_optimal(const cli_row *row)
{
    return row->cells[CLI_OPTIMAL][0] == 't';
}

/* ---- compare_shards.c: the note beside a shard's table, which says how large the whole is ---- */

/* Opens and writes the note for a table that is a file, if the plan is a shard or an old one
 * exists. */
cli_exit cli_shard_note_write(cli_call *call, const cli_compare_plan *plan, const char *table);

/* Reads the operands' tables. Sets how many files their notes expect, and names missing shards. */
cli_exit cli_shards_read(cli_call *call, cli_table *table, size_t *files);

/* ---- compare_run.c ---- */

/*
 * Adds the rows that the table lacks, and writes each at once to `journal` if that is not NULL. The
 * table starts sorted, with the plan's solvers in their order and no rows but the plan's.
 */
cli_exit cli_compare_run(cli_call *call, const cli_compare_plan *plan, cli_table *table,
                         FILE *journal);

/* ---- compare_report.c, compare_tables.c and compare_profile.c: views of a sorted table ---- */

typedef struct {
    size_t runs, valid, optimal;
    const char *worst; /* the worst ratio, or "inf"; NULL with no valid answer */
    double mean;       /* of the ratios */
    double seconds;
} cli_score;

cli_score cli_compare_score(const cli_table *table, size_t solver);

typedef struct {
    char valid[48], optimal[24], mean[24], seconds[32];
    const char *worst;
} cli_score_text;

cli_score_text cli_compare_score_text(const cli_table *table, size_t solver);

/* `planned` is how many rows there should be. */
void cli_compare_report(const cli_call *call, const cli_table *table, size_t planned);

/* Writes a name as XML text, with ? for controls and stray bytes. */
void cli_put_xml(FILE *stream, const char *text);

void cli_compare_markdown(FILE *stream, const cli_table *table);
void cli_compare_latex(FILE *stream, const cli_table *table);

/* False if memory has run out. */
bool cli_compare_profile(FILE *stream, const cli_table *table);

#endif
