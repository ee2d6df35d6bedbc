/* Reads a table with one edge to a row: CSV, TSV or plain columns. */
#include "formats/network/topology.h"

#include "formats/numeral.h"
#include "formats/suggest.h"
#include "formats/table.h"
#include "formats/unicode.h"

enum { FROM, TO, ROLES };

static const cr_role roles[ROLES] = {[FROM] = {CR_FROM_TITLES, true}, [TO] = {CR_TO_TITLES, true}};

typedef struct {
    cr_topology topology;
    cr_table table;
    size_t column_of[CR_FIELDS];
    size_t width, first_line; /* of the first row, in a table without a header */
    bool has_dictionaries;
} list_reader;

static cr_status located(list_reader *reader, cr_status status)
{
    return cr_at_line(reader->topology.reading, reader->table.line, status);
}

#define REFUSE(reader, ...) CR_REFUSE((reader)->topology.reading, (reader)->table.line, __VA_ARGS__)

/* A list has no coordinates, so `--cost km` means its column of that name. */
static void prefer_km_column(list_reader *reader)
{
    cr_reading *reading = reader->topology.reading;
    if (!reading->computed_costs || !cr_is_keyword(cr_text_of(reading->options->cost), "km"))
        return;
    for (size_t i = 0; i < reader->table.titles.count; i++) {
        if (cr_title_among(reader->table.titles.at[i].text, "km")) {
            reading->computed_costs = false;
            reading->attribute = "km";
        }
    }
}

static cr_status assign_columns(list_reader *reader)
{
    const cr_table *table = &reader->table;
    prefer_km_column(reader);
    for (size_t field = 0; field < CR_FIELDS; field++)
        reader->column_of[field] = CR_NO_COLUMN;
    for (size_t i = 0, field; i < table->titles.count; i++) {
        cr_text title = cr_trim(table->titles.at[i].text);
        if (i == table->columns[FROM] || i == table->columns[TO] || title.length == 0)
            continue;
        CR_TRY(cr_edge_field(&reader->topology, title, &field));
        if (field != CR_NO_FIELD && reader->column_of[field] != CR_NO_COLUMN)
            return REFUSE(reader,
                          "the header has two columns like %s; rename one, or give its "
                          "whole title to --cost",
                          cr_quote(title).text);
        if (field != CR_NO_FIELD)
            reader->column_of[field] = i;
    }
    return CR_OK;
}

/* Under a header of unknown titles, the ends are `u` and `v`, or else the first two columns. */
static cr_status guess_ends(list_reader *reader)
{
    static const char no_end[] = "id edge edgeid link linkid name index no number weight cost "
                                 "length dist distance km";
    cr_table *table = &reader->table;
    const cr_token *titles = table->titles.at;
    for (size_t i = 0; i + 1 < table->titles.count; i++) {
        if (cr_title_among(titles[i].text, "u") && cr_title_among(titles[i + 1].text, "v")) {
            table->columns[FROM] = i;
            table->columns[TO] = i + 1;
            return CR_OK;
        }
    }
    for (size_t i = 0; i < table->titles.count; i++)
        if (i < 2 ? titles[i].text.length == 0 || cr_title_among(titles[i].text, no_end)
                  : cr_title_among(titles[i].text, CR_FROM_TITLES " " CR_TO_TITLES))
            return REFUSE(reader, "the header does not say which two columns are the ends of an "
                                  "edge; name them `from` and `to`");
    return cr_note(reader->topology.reading, "the first row was taken for a header, and the first "
                                             "two columns for the ends of each edge");
}

/* Between spaces, the unit in `length (km)` is no column. */
static void drop_units(cr_table *table)
{
    while (table->separator == CR_BY_BLANKS && table->titles.count > 0 &&
           table->titles.at[table->titles.count - 1].kind == CR_WORD &&
           strchr("([", table->titles.at[table->titles.count - 1].text.at[0]) &&
           table->titles.count > table->columns[FROM] + 1 &&
           table->titles.count > table->columns[TO] + 1)
        table->titles.count--;
}

static cr_status find_layout(list_reader *reader)
{
    cr_table *table = &reader->table;
    CR_TRY(located(reader, cr_table_find_header(table, ",;\t| ", roles, ROLES)));
    if (table->titles.count == 0) {
        CR_TRY(located(reader, cr_table_find_pairs(table, false)));
        if (table->titles.count > 0)
            CR_TRY(guess_ends(reader));
    }
    drop_units(table);
    reader->topology.separator = table->separator;
    if (table->skipped_rows > 0)
        CR_TRY(cr_note(reader->topology.reading, "the network's first %s taken for a title",
                       table->skipped_rows == 1 ? "row was" : "rows were"));
    return assign_columns(reader);
}

/* The length of the dictionary's first entry: up to a comma or brace outside quotes and brackets.
 */
static size_t entry_length(cr_text text)
{
    size_t depth = 0;
    size_t length = 0;
    for (char quote = 0; length < text.length; length++) {
        char byte = text.at[length];
        if (quote && byte == '\\' && length + 1 < text.length)
            length++;
        else if (quote || byte == '\'' || byte == '"')
            quote = (char)(!quote ? byte : byte == quote ? 0 : quote);
        else if (depth == 0 && (byte == ',' || byte == '}'))
            break;
        else if (strchr("([{", byte))
            depth++;
        else if (depth > 0 && strchr(")]}", byte))
            depth--;
    }
    return length;
}

/* networkx ends a row with a dictionary, such as `{'weight': 3}`. */
static cr_status read_dictionary(list_reader *reader, cr_text rest, cr_element *edge)
{
    while (rest.at[0] != '}') {
        rest = cr_trim(cr_text_after(rest, 1));
        cr_text entry = {rest.at, entry_length(rest)};
        const char *colon = memchr(entry.at, ':', entry.length);
        cr_text key = cr_trim((cr_text){entry.at, colon ? (size_t)(colon - entry.at) : 0});
        if (entry.length == rest.length)
            return REFUSE(reader, "the row's { is never closed; add } at its end");
        size_t field = CR_NO_FIELD;
        if (key.length > 2 && strchr("'\"", key.at[0]))
            CR_TRY(cr_edge_field(&reader->topology, (cr_text){key.at + 1, key.length - 2}, &field));
        if (field != CR_NO_FIELD)
            edge->fields[field] = cr_text_after(entry, (size_t)(colon - entry.at) + 1);
        rest = cr_text_after(rest, entry.length);
    }
    return CR_OK;
}

static cr_status read_untitled(list_reader *reader, cr_element *edge)
{
    const cr_table *table = &reader->table;
    cr_reading *reading = reader->topology.reading;
    size_t count = table->cells.count;
    if (cr_has_dictionary(table)) {
        reader->has_dictionaries = true;
        return read_dictionary(reader, cr_table_cell(table, 2), edge);
    }
    if (count < 2 || count > 3)
        return REFUSE(reader,
                      "the row has %zu column%s, not `FROM TO [COST]`; name the columns in a "
                      "header such as `from,to,cost`, or give --format if this is no edge list",
                      count, count == 1 ? "" : "s");
    if (!reader->width) {
        cr_text asked = cr_text_of(reading->attribute ? reading->attribute : "");
        bool is_weight = cr_is_keyword(asked, "weight");
        size_t field = CR_NO_FIELD;
        reader->width = count;
        reader->first_line = table->line;
        if (count == 3)
            CR_TRY(cr_edge_field(&reader->topology, cr_text_of(is_weight ? "weight" : "cost"),
                                 &field));
        if (field != CR_NO_FIELD)
            reader->column_of[field] = 2;
    }
    if (count != reader->width)
        return REFUSE(reader,
                      "the row has %zu columns but line %zu has %zu; give every edge a cost or "
                      "none, and start a title with #",
                      count, reader->first_line, reader->width);
    return CR_OK;
}

static cr_text read_end(const cr_table *table, size_t role)
{
    cr_text name = cr_trim(cr_table_cell(table, table->columns[role]));
    return table->separator == CR_BY_BLANKS ? name : cr_unguard(name);
}

static cr_status read_row(list_reader *reader)
{
    const cr_table *table = &reader->table;
    cr_element edge = {
        .line = table->line, .from = read_end(table, FROM), .to = read_end(table, TO)};
    if (table->titles.count == 0)
        CR_TRY(read_untitled(reader, &edge));
    if (table->separator == CR_BY_BLANKS && table->cells.count < table->titles.count)
        return REFUSE(reader,
                      "the row has %zu columns but the header has %zu; fill in every column, and "
                      "put quotes around a title that holds a space",
                      table->cells.count, table->titles.count);
    if (edge.from.length == 0 || edge.to.length == 0)
        return REFUSE(reader, "the row has no `%s` vertex; fill it in, or remove the row",
                      edge.from.length ? "to" : "from");
    for (size_t field = 0; field < CR_FIELDS; field++)
        if (reader->column_of[field] != CR_NO_COLUMN)
            edge.fields[field] = cr_table_cell(table, reader->column_of[field]);
    return cr_topology_edge(&reader->topology, &edge);
}

/* Many programs start a list with its counts of vertices and edges, which look like an edge. */
static cr_status review_first_row(const list_reader *reader)
{
    const cr_topology *topology = &reader->topology;
    const cr_names *names = &topology->reading->builder.instance.vertex_names;
    cr_edge first = topology->edges.at[0];
    uint64_t vertices, edges;
    if (reader->width != 2 || !cr_parse_count(cr_name_text(names, first.from), &vertices) ||
        !cr_parse_count(cr_name_text(names, first.to), &edges) ||
        edges + 1 != topology->edges.count || vertices + 2 < names->count || vertices < 3)
        return CR_OK;
    return cr_note(topology->reading,
                   "line %zu was read as an edge; remove it if it counts the vertices and edges",
                   reader->first_line);
}

cr_status cr_read_edge_list(cr_reading *reading)
{
    list_reader reader = {.topology = {.reading = reading, .implied = true},
                          .table = cr_table_at(cr_scanner_of(&reading->document, CR_SYNTAX_COLUMNS,
                                                             &reading->scratch, reading->error))};
    if (cr_is_demand_table(reading))
        return CR_REFUSE(reading, 0,
                         "this is a table of demands, not a network; name the network "
                         "first, and this file after --demands");
    CR_TRY(find_layout(&reader));
    for (;;) {
        CR_TRY(located(&reader, cr_table_next(&reader.table)));
        if (reader.table.cells.count == 0)
            break;
        CR_TRY(read_row(&reader));
    }
    if (reader.topology.edges.count == 0)
        return CR_REFUSE(reading, 0, "the table lists no edges");
    CR_TRY(cr_topology_build(&reader.topology));
    if (reader.width == 3 && !reader.has_dictionaries && !reading->computed_costs)
        reading->facts.costs = "file";
    CR_TRY(review_first_row(&reader));
    CR_TRY(cr_note_hash_row(reading, "network", reader.table.hash_line));
    return cr_note_lookalikes(reading, "vertices", &reading->builder.instance.vertex_names);
}
