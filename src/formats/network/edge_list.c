/* Reads a table with one edge to a row: CSV, TSV or plain columns, as Rocketfuel and networkx
 * write. */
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

static cr_status find_layout(list_reader *reader)
{
    cr_table *table = &reader->table;
    CR_TRY(located(reader, cr_table_find_header(table, ",;\t| ", roles, ROLES)));
    if (table->titles.count == 0) {
        CR_TRY(located(reader, cr_table_find_pairs(table, false)));
        if (table->titles.count > 0)
            CR_TRY(cr_note(reader->topology.reading,
                           "the first row was taken for a header, and the first two columns for "
                           "the ends of each edge"));
    }
    reader->topology.separator = table->separator;
    if (table->skipped_rows > 0)
        CR_TRY(cr_note(reader->topology.reading, "the network's first %s taken for a title",
                       table->skipped_rows == 1 ? "row was" : "rows were"));
    return assign_columns(reader);
}

static cr_status set_attribute(list_reader *reader, cr_element *edge, cr_text name, cr_text value)
{
    size_t field;
    CR_TRY(cr_edge_field(&reader->topology, name, &field));
    if (field != CR_NO_FIELD)
        edge->fields[field] = value;
    return CR_OK;
}

/* networkx ends a row with a dictionary, `{'weight': 3}`, which falls into cells at its spaces. */
static cr_status read_dictionary(list_reader *reader, cr_element *edge)
{
    const cr_cells *cells = &reader->table.cells;
    for (size_t i = 2; i + 1 < cells->count; i++) {
        cr_text key = cells->at[i].text;
        cr_text value = cells->at[i + 1].text;
        key = cr_text_after(key, i == 2);
        if (key.length < 3 || key.at[0] != '\'' || key.at[key.length - 1] != ':' || !value.length)
            continue;
        value.length--; /* the comma or brace */
        CR_TRY(set_attribute(reader, edge, (cr_text){key.at + 1, key.length - 3}, value));
    }
    return CR_OK;
}

static cr_status read_untitled(list_reader *reader, cr_element *edge)
{
    const cr_table *table = &reader->table;
    cr_reading *reading = reader->topology.reading;
    cr_text third = cr_table_cell(table, 2);
    size_t count = table->cells.count;
    if (table->separator == CR_BY_BLANKS && third.length > 0 && third.at[0] == '{')
        return read_dictionary(reader, edge);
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
    if (edge.from.length == 0 || edge.to.length == 0)
        return REFUSE(reader, "the row has no `%s` vertex; fill it in, or remove the row",
                      edge.from.length ? "to" : "from");
    for (size_t field = 0; field < CR_FIELDS; field++)
        if (reader->column_of[field] != CR_NO_COLUMN)
            edge.fields[field] = cr_table_cell(table, reader->column_of[field]);
    return cr_topology_edge(&reader->topology, &edge);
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
    return cr_topology_build(&reader.topology);
}
