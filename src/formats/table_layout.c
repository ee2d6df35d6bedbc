/* Works out a table's separator, where its data starts, and which column is which. */
#include "formats/table.h"

#include "formats/numeral.h"
#include "formats/suggest.h"
#include "formats/unicode.h"

enum { SAMPLE_ROWS = 30, LONGEST_TITLE = 32, MOST_TITLE_ROWS = 8 };

/* The place of the title in the list, or SIZE_MAX. A unit, as in "Length (km)", is left out. */
static size_t title_rank(cr_text title, const char *titles)
{
    char word[LONGEST_TITLE];
    size_t length = 0;
    for (size_t i = 0; i < title.length && title.at[i] != '(' && title.at[i] != '['; i++) {
        if (length == sizeof word || (unsigned char)title.at[i] >= 0x80)
            return SIZE_MAX;
        if (cr_is_letter(title.at[i]) || cr_is_digit(title.at[i]))
            word[length++] = cr_lower(title.at[i]);
    }
    for (size_t rank = 0; *titles; rank++) {
        size_t size = strcspn(titles, " ");
        if (cr_same_text((cr_text){titles, size}, (cr_text){word, length}))
            return rank;
        titles += size + (titles[size] == ' ');
    }
    return SIZE_MAX;
}

bool cr_title_among(cr_text title, const char *titles)
{
    return title_rank(title, titles) != SIZE_MAX;
}

/* The column with the role's best title. `twin` is another with that same title, if any. */
static size_t find_column(const cr_table *table, const cr_role *role, size_t *twin)
{
    size_t column = CR_NO_COLUMN;
    size_t best = SIZE_MAX;
    *twin = CR_NO_COLUMN;
    for (size_t i = 0; i < table->cells.count; i++) {
        size_t rank = title_rank(table->cells.at[i].text, role->titles);
        if (rank == best && rank != SIZE_MAX)
            *twin = i;
        if (rank < best) {
            best = rank;
            column = i;
            *twin = CR_NO_COLUMN;
        }
    }
    return column;
}

static void take_header(cr_table *table)
{
    table->titles = table->cells;
    table->cells = (cr_cells){0};
}

static size_t count_numbers(const cr_table *table)
{
    size_t count = 0;
    for (size_t i = 0; i < table->cells.count; i++)
        count += cr_looks_numeric(table->cells.at[i].text);
    return count;
}

/* Vertices may be named as columns are: `source,target,5` is an edge, and a .cov line has a colon.
 */
static bool is_data_for_certain(const cr_table *table)
{
    for (size_t i = 0; i < table->cells.count; i++)
        if (cr_is_keyword(table->cells.at[i].text, ":"))
            return true;
    return count_numbers(table) > 0 &&
           (table->separator == CR_BY_BLANKS || table->cells.count == 3);
}

/* Takes the current row as the header, if it is one. */
static cr_status try_header(cr_table *table, const cr_role *roles, size_t role_count)
{
    size_t repeated = CR_NO_COLUMN;
    if (is_data_for_certain(table))
        return CR_OK;
    for (size_t r = 0, twin; r < role_count; r++) {
        table->columns[r] = find_column(table, &roles[r], &twin);
        if (roles[r].required && table->columns[r] == CR_NO_COLUMN)
            return CR_OK;
        repeated = twin != CR_NO_COLUMN ? twin : repeated;
    }
    if (repeated != CR_NO_COLUMN)
        return CR_FAIL(table->scanner.error, CR_BAD_INPUT,
                       "the header has two columns named %s; rename one",
                       cr_quote(table->cells.at[repeated].text).text);
    take_header(table);
    return CR_OK;
}

/* A copy that reads with this separator. False if the file has said that it uses another. */
static bool start_trial(const cr_table *table, char separator, cr_table *trial)
{
    *trial = (cr_table){.scanner = table->scanner, .separator = separator};
    return !table->separator || table->separator == separator;
}

/* Under a wrong separator a row may not parse. That only ends the trial. */
static cr_status sample_row(cr_table *trial, bool *found)
{
    cr_status status = cr_table_next(trial);
    *found = status == CR_OK && trial->cells.count > 0;
    return status == CR_NO_MEMORY ? status : CR_OK;
}

/* Whether the row is as wide as the header and fills the first two roles. */
static bool resembles_data(const cr_table *table, const cr_table *row)
{
    if (row->cells.count != table->titles.count || !cr_table_cell(row, table->columns[0]).length ||
        !cr_table_cell(row, table->columns[1]).length || row->hash_line == row->line)
        return false;
    return row->separator != CR_BY_BLANKS || cr_looks_numeric(row->cells.at[0].text) ||
           cr_looks_numeric(row->cells.at[row->cells.count - 1].text);
}

/* Sorting a sheet can move its header below some data, which must not be dropped as a title. */
static cr_status review_title(cr_table *table, cr_table above)
{
    for (size_t row = 0; row < table->skipped_rows; row++) {
        CR_TRY(cr_table_next(&above));
        if (!resembles_data(table, &above))
            continue;
        size_t header_line = table->line;
        table->line = above.line;
        return CR_FAIL(table->scanner.error, CR_BAD_INPUT,
                       "the row looks like data, but stands above the header on line %zu; move it "
                       "below, or start it with \"# \" if it is a title",
                       header_line);
    }
    table->hash_line = 0;
    return CR_OK;
}

cr_status cr_table_find_header(cr_table *table, const char *separators, const cr_role *roles,
                               size_t role_count)
{
    for (cr_table trial; *separators; separators++) {
        bool going = start_trial(table, *separators, &trial);
        const cr_table top = trial;
        for (; going && trial.skipped_rows < MOST_TITLE_ROWS; trial.skipped_rows++) {
            CR_TRY(sample_row(&trial, &going));
            if (!going)
                break;
            cr_status status = try_header(&trial, roles, role_count);
            if (status != CR_OK || trial.titles.count > 0) {
                *table = trial;
                return status == CR_OK ? review_title(table, top) : status;
            }
        }
        cr_release(table->scanner.arena, trial.cells.at);
    }
    return CR_OK;
}

/* How well a separator explains the first rows. */
typedef struct {
    cr_table start; /* at the first row of data */
    size_t good_rows, width;
    bool all_good, has_dictionary;
} layout;

static bool is_data_row(const cr_table *table, bool only_pairs)
{
    size_t count = table->cells.count;
    if (count < 2 || only_pairs)
        return count == 2;
    return count == 2 || cr_has_dictionary(table) ||
           (count == 3 && cr_looks_numeric(cr_trim(cr_table_cell(table, 2))));
}

static bool is_header_row(const cr_table *table)
{
    cr_text third = cr_table_cell(table, 2);
    return count_numbers(table) == 0 && third.length > 0 &&
           (cr_is_letter(third.at[0]) || (unsigned char)third.at[0] >= 0x80);
}

/* Moves past lone cells, which are a title, and past a header that the data rows confirm. */
static cr_status skip_to_data(cr_table *start, bool only_pairs)
{
    cr_table trial = *start;
    bool found;
    CR_TRY(sample_row(&trial, &found));
    while (found && trial.cells.count == 1 && trial.separator != CR_BY_BLANKS &&
           start->skipped_rows < MOST_TITLE_ROWS) {
        start->scanner = trial.scanner;
        start->skipped_rows++;
        CR_TRY(sample_row(&trial, &found));
    }
    if (!found || only_pairs || !is_header_row(&trial))
        return CR_OK;
    take_header(&trial);
    cr_scanner below = trial.scanner;
    size_t line = trial.line;
    CR_TRY(sample_row(&trial, &found));
    if (found && trial.cells.count == trial.titles.count && !is_header_row(&trial)) {
        start->scanner = below;
        start->line = line;
        start->titles = trial.titles;
    }
    return CR_OK;
}

static cr_status try_layout(layout *tried, bool only_pairs)
{
    CR_TRY(skip_to_data(&tried->start, only_pairs));
    cr_table trial = tried->start;
    tried->all_good = true;
    for (size_t rows = 0; rows < SAMPLE_ROWS; rows++) {
        cr_status status = cr_table_next(&trial);
        if (status == CR_NO_MEMORY)
            return status;
        if (status == CR_OK && trial.cells.count == 0)
            break;
        bool good = status == CR_OK &&
                    (trial.titles.count ? trial.cells.count >= 2 : is_data_row(&trial, only_pairs));
        tried->good_rows += good;
        tried->all_good &= good;
        tried->has_dictionary |= good && cr_has_dictionary(&trial);
        tried->width = trial.cells.count > tried->width ? trial.cells.count : tried->width;
        if (status != CR_OK)
            break;
    }
    return CR_OK;
}

cr_status cr_table_find_pairs(cr_table *table, bool only_pairs)
{
    layout best = {.start = *table};
    best.start.separator = table->separator ? table->separator : (char)CR_BY_BLANKS;
    for (const char *separator = "\t;,| "; *separator; separator++) {
        layout tried = {0};
        if (!start_trial(table, *separator, &tried.start))
            continue;
        CR_TRY(try_layout(&tried, only_pairs));
        if (tried.has_dictionary && tried.all_good) {
            best = tried;
            break;
        }
        /* `a b 1,5` is two names and a cost, or the two names "a b 1" and "5". */
        if (*separator == CR_BY_BLANKS && best.start.separator == ',' && best.width == 2 &&
            tried.width > 2 && tried.all_good && tried.good_rows == best.good_rows)
            return CR_FAIL(table->scanner.error, CR_BAD_INPUT,
                           "the columns may be separated by commas or by spaces; add the header "
                           "`from,to` or `from to cost` to say which");
        if (tried.good_rows > best.good_rows || (best.good_rows == 0 && tried.width > best.width))
            best = tried;
    }
    *table = best.start;
    table->columns[0] = 0;
    table->columns[1] = 1;
    for (size_t role = 2; role < CR_MOST_ROLES; role++)
        table->columns[role] = CR_NO_COLUMN;
    return CR_OK;
}
