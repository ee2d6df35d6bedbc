/* Tables as spreadsheets and scripts save them: CSV, TSV or plain columns, perhaps with a header.
 */
#ifndef CR_FORMATS_TABLE_H
#define CR_FORMATS_TABLE_H

#include "formats/output.h"
#include "formats/scanner.h"

enum { CR_MOST_ROLES = 4, CR_BY_BLANKS = ' ' };
#define CR_NO_COLUMN SIZE_MAX

/* A column that a reader looks for. */
typedef struct {
    const char *titles; /* lower case, letters and digits only, with spaces between; best first */
    bool required;
} cr_role;

/* The usual titles of an edge's two ends. Tables of edges have them as roles 0 and 1. */
#define CR_FROM_TITLES                                                                             \
    "from source src fromnode sourcenode nodefrom node1 nodea vertex1 sitea site1 origin start "   \
    "tail aend fromnodeid sourceid fromid fromsite fromvertex"
#define CR_TO_TITLES                                                                               \
    "to target dst dest destination tonode targetnode nodeto node2 nodeb vertex2 siteb site2 end " \
    "head bend zend nodez sitez tonodeid targetid toid tosite tovertex"

typedef CR_VECTOR(cr_token) cr_cells;

/* Messages give the cause; the reader adds `line`. */
typedef struct {
    cr_scanner scanner;
    char separator; /* a comma, semicolon, tab or bar, or CR_BY_BLANKS */
    size_t line;    /* where the current row starts */
    cr_cells cells; /* the current row, without the empty cells at its end */

    cr_cells titles;               /* empty if there is no header */
    size_t columns[CR_MOST_ROLES]; /* by role */
    size_t hash_line;              /* the first row that starts with # but is no comment; or 0 */
    size_t skipped_rows;           /* above the header or the data */
} cr_table;

/* Starts where the scanner is. It heeds a first line such as `sep=;`. */
cr_table cr_table_at(cr_scanner scanner);

/* Reads the next row, passing empty ones, comments and the header again. The end has no cells. */
cr_status cr_table_next(cr_table *table);

/* A cell of the current row, trimmed unless it is quoted; empty if the row has no such column. */
cr_text cr_table_cell(const cr_table *table, size_t column);

/* Whether the row is two names and a dictionary such as `{'weight': 3}`, as networkx writes. */
bool cr_has_dictionary(const cr_table *table);

/* Whether a column's title is one of `titles`, spelled as in cr_role. */
bool cr_title_among(cr_text title, const char *titles);

/*
 * Looks in the first rows for a header with the required roles, under each of `separators` in
 * turn. If there is one, `titles` is filled and the next row is the first one below it.
 * CR_BAD_INPUT if a row above it looks like data.
 */
cr_status cr_table_find_header(cr_table *table, const char *separators, const cr_role *roles,
                               size_t role_count);

/*
 * For a table without a known header, finds the separator under which the first rows are two names
 * and perhaps a number, and passes over a title. A first row that has a word for the number
 * becomes `titles`. CR_BAD_INPUT if two separators fit. With `only_pairs`, no number is expected.
 */
cr_status cr_table_find_pairs(cr_table *table, bool only_pairs);

/* A cell's text without the apostrophe that keeps a spreadsheet from running it as a formula. */
cr_text cr_unguard(cr_text cell);

/* Writes a name as a CSV cell, guarded and quoted if it must be, and the comma after it. */
void cr_put_cell(cr_output *output, cr_text name);

#endif
