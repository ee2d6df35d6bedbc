/*
 * Reads demands from a table `group,terminals,packets[,weight]`. A cell holds one item or a list,
 * and rows with the same group add up. How cells are split depends on the whole table.
 */
#include "formats/network/reading.h"

#include "formats/cell_number.h"
#include "formats/network/cell_list.h"
#include "formats/suggest.h"
#include "formats/unicode.h"

enum { GROUP, TERMINALS, PACKETS, WEIGHTS, ROLES };

static const cr_role roles[ROLES] = {
    [GROUP] = {"group groups groupname groupid name", true},
    [TERMINALS] = {"terminals terminal sites site nodes node vertices vertex members member", true},
    [PACKETS] = {"packets packet feeds feed", false},
    [WEIGHTS] = {"weight weights packetweight packetweights", false},
};

typedef struct {
    size_t line;
    cr_text cells[ROLES];
} demand_row;

typedef struct {
    size_t line;
    cr_text packet, number;
} written_weight;

typedef struct {
    cr_reading *reading;
    cr_table table;
    CR_VECTOR(demand_row) rows;
    CR_VECTOR(written_weight) weights;
    cr_cells items, words, numbers; /* room for the lists of one row */

    bool one_packet_per_row; /* the title is singular */
    bool marked_lists;       /* some cell has punctuation between its packets */
    bool has_colon_weight;   /* some packet was written as `video:100`, which could be a name */
    cr_names lone_packets;   /* those that stand alone, or between marks */

    cr_id group;             /* of the row above; CR_NONE at first */
    size_t continued_line;   /* a row that went on with the group above it */
    size_t weight_only_line; /* a row with only packets and weights, below a group */
} demand_reader;

static cr_status find_header(cr_reading *reading, cr_table *table)
{
    *table = cr_table_at(
        cr_scanner_of(&reading->document, CR_SYNTAX_COLUMNS, &reading->scratch, reading->error));
    return cr_table_find_header(table, ",;\t|", roles, ROLES);
}

bool cr_is_demand_table(cr_reading *reading)
{
    cr_table table;
    return find_header(reading, &table) == CR_OK && table.titles.count > 0 &&
           table.columns[PACKETS] != CR_NO_COLUMN;
}

static cr_status check_header(demand_reader *reader)
{
    const cr_table *table = &reader->table;
    cr_reading *reading = reader->reading;
    size_t packets = table->columns[PACKETS];
    if (packets == CR_NO_COLUMN && !reading->options->terminals_only)
        return CR_FAIL(reading->error, CR_BAD_INPUT,
                       "the header has no column `packets`; add one that says what each group "
                       "demands");
    reader->one_packet_per_row =
        packets != CR_NO_COLUMN && cr_title_among(table->titles.at[packets].text, "packet feed");
    for (size_t i = 0; i < table->titles.count; i++) {
        bool used = table->titles.at[i].text.length == 0;
        for (size_t role = 0; role < ROLES; role++)
            used |= table->columns[role] == i;
        if (!used)
            CR_TRY(cr_note(reading, "the demands' column %s was not used",
                           cr_quote(table->titles.at[i].text).text));
    }
    return table->skipped_rows ? cr_note(reading, "what stands above the demands' header was "
                                                  "taken for a title")
                               : CR_OK;
}

/* Splits a cell of packets at its punctuation. */
static cr_status split_at_marks(demand_reader *reader, cr_text cell, cr_list_mark *mark)
{
    *mark = cr_find_list_mark(cell, reader->one_packet_per_row ? ";|" : CR_LIST_MARKS);
    return cr_split_list(&reader->reading->scratch, cell, mark->text, &reader->items);
}

static cr_status load_rows(demand_reader *reader)
{
    cr_arena *arena = &reader->reading->scratch;
    cr_table *table = &reader->table;
    CR_TRY(check_header(reader));
    for (cr_list_mark mark;;) {
        CR_TRY(cr_table_next(table));
        if (table->cells.count == 0)
            return CR_OK;
        demand_row row = {.line = table->line};
        for (size_t role = 0; role < ROLES; role++)
            row.cells[role] = cr_trim(cr_table_cell(table, table->columns[role]));
        row.cells[GROUP] = cr_unguard(row.cells[GROUP]);
        row.cells[PACKETS] = cr_unguard(row.cells[PACKETS]);
        CR_PUSH(arena, reader->rows, row);
        CR_TRY(split_at_marks(reader, row.cells[PACKETS], &mark));
        reader->marked_lists |= mark.text[0] != 0;
        for (cr_id i = 0, id; i < reader->items.count; i++)
            CR_TRY(cr_names_intern(arena, &reader->lone_packets, reader->items.at[i].text, &id));
    }
}

/* Whether `video news`, with no punctuation, is two packets. Its words are in `words`. */
static bool words_are_packets(const demand_reader *reader, const demand_row *row, bool one_terminal)
{
    if (cr_all_known(&reader->lone_packets, &reader->words))
        return true;
    bool one_weight =
        cr_looks_numeric(row->cells[WEIGHTS]) && !cr_text_holds(row->cells[WEIGHTS], ' ');
    return !reader->one_packet_per_row && !reader->marked_lists && !(one_terminal && one_weight);
}

static cr_status split_packets(demand_reader *reader, const demand_row *row, size_t terminals,
                               cr_list_mark *mark)
{
    cr_reading *reading = reader->reading;
    cr_text cell = row->cells[PACKETS];
    CR_TRY(split_at_marks(reader, cell, mark));
    if (mark->text[0])
        return CR_OK;
    CR_TRY(cr_split_list(&reading->scratch, cell, CR_LIST_BLANKS, &reader->words));
    if (reader->words.count < 2)
        return CR_OK;
    if (!words_are_packets(reader, row, terminals < 2))
        return cr_note(reading, "spaces in the column of packets were read as part of a name; "
                                "put ; between packets");
    bool evident =
        row->cells[WEIGHTS].length > 0 || cr_all_known(&reader->lone_packets, &reader->words) ||
        (terminals > 1 && !cr_find_list_mark(row->cells[TERMINALS], CR_LIST_MARKS).text[0]);
    if (!evident)
        CR_TRY(cr_note(reading, "spaces in the column of packets were read as separators; end a "
                                "name that holds spaces with ;"));
    return cr_split_list(&reading->scratch, cell, CR_LIST_BLANKS, &reader->items);
}

/* Takes the weight off a packet written as `video:100` or `video=100`. */
static cr_status take_inline_weight(demand_reader *reader, size_t line, cr_token *packet)
{
    cr_text text = packet->text;
    size_t end = text.length;
    while (end > 0 && text.at[end - 1] != ':' && text.at[end - 1] != '=')
        end--;
    cr_text number = cr_trim(cr_text_after(text, end));
    if (packet->kind == CR_QUOTED || end < 2 || !cr_looks_numeric(number))
        return CR_OK;
    packet->text = cr_trim((cr_text){text.at, end - 1});
    CR_PUSH(&reader->reading->scratch, reader->weights,
            (written_weight){line, packet->text, number});
    if (text.at[end - 1] == '=' || reader->has_colon_weight)
        return CR_OK;
    reader->has_colon_weight = true;
    return cr_note(reader->reading,
                   "%s was read as a packet and its weight; add a column `weight` if it is a name",
                   cr_quote(text).text);
}

/* Pairs the packets in `items` with the row's weights. */
static cr_status take_weights(demand_reader *reader, const demand_row *row, cr_list_mark mark)
{
    cr_arena *arena = &reader->reading->scratch;
    cr_cells *packets = &reader->items;
    if (reader->table.columns[WEIGHTS] == CR_NO_COLUMN)
        for (size_t i = 0; i < packets->count; i++)
            CR_TRY(take_inline_weight(reader, row->line, &packets->at[i]));
    const char *separators = packets->count < 2    ? "\n;|"
                             : mark.text[0] == ',' ? CR_LIST_MARKS CR_LIST_BLANKS
                                                   : "\n;|" CR_LIST_BLANKS;
    CR_TRY(cr_split_list(arena, row->cells[WEIGHTS], separators, &reader->numbers));
    size_t count = reader->numbers.count;
    if (count > 0 && count != packets->count)
        return CR_FAIL(reader->reading->error, CR_BAD_INPUT,
                       "the row has %zu packet%s but %zu weight%s; give each packet its own weight",
                       packets->count, packets->count == 1 ? "" : "s", count,
                       count == 1 ? "" : "s");
    for (size_t i = 0; i < count; i++)
        CR_PUSH(arena, reader->weights,
                (written_weight){row->line, packets->at[i].text, reader->numbers.at[i].text});
    return CR_OK;
}

/* A row with no group goes on with the one above, as merged cells do, or only gives weights. */
static cr_status find_group(demand_reader *reader, const demand_row *row, cr_id *group)
{
    cr_reading *reading = reader->reading;
    *group = CR_NONE;
    if (row->cells[GROUP].length > 0) {
        CR_TRY(cr_roll_add(&reading->draft.arena, &reading->draft.groups, row->cells[GROUP],
                           row->line, &reader->group));
        *group = reader->group;
        return CR_OK;
    }
    if (row->cells[TERMINALS].length == 0 &&
        (row->cells[WEIGHTS].length > 0 || row->cells[PACKETS].length == 0)) {
        if (reader->group != CR_NONE && row->cells[PACKETS].length > 0)
            reader->weight_only_line = row->line;
        return CR_OK;
    }
    if (reader->group == CR_NONE)
        return CR_FAIL(reading->error, CR_BAD_INPUT, "the row has no group; fill in its cell");
    *group = reader->group;
    reader->continued_line = row->line;
    return cr_note(reading, "rows with no group were read as part of the group above them");
}

static cr_status add_terminals(demand_reader *reader, const demand_row *row, cr_id group)
{
    cr_reading *reading = reader->reading;
    bool also_list;
    cr_status status =
        cr_split_vertices(&reading->scratch, &reading->builder.instance.vertex_names,
                          row->cells[TERMINALS], &reader->items, &also_list, reading->error);
    if (status == CR_BAD_INPUT)
        cr_error_prefix(reading->error, "group %s: ",
                        cr_quote(cr_name_text(&reading->draft.groups.names, group)).text);
    CR_TRY(status);
    if (also_list)
        CR_TRY(cr_note(reading, "a cell that spells one vertex's name was read as that vertex, "
                                "though it could list several; put ; between them"));
    for (size_t i = 0; i < reader->items.count; i++)
        CR_TRY(cr_draft_terminal(&reading->draft, group, reader->items.at[i].text, row->line));
    return CR_OK;
}

static cr_status add_row(demand_reader *reader, const demand_row *row)
{
    cr_list_mark mark;
    cr_id group;
    CR_TRY(find_group(reader, row, &group));
    if (reader->continued_line && reader->weight_only_line)
        return CR_FAIL(reader->reading->error, CR_BAD_INPUT,
                       "line %zu may belong to the group above it, as line %zu does, or only give "
                       "a weight; name the group on every row that has one",
                       reader->weight_only_line, reader->continued_line);
    reader->items.count = 0;
    if (group != CR_NONE)
        CR_TRY(add_terminals(reader, row, group));
    CR_TRY(split_packets(reader, row, reader->items.count, &mark));
    CR_TRY(take_weights(reader, row, mark));
    for (size_t i = 0; group != CR_NONE && i < reader->items.count; i++)
        CR_TRY(
            cr_draft_packet(&reader->reading->draft, group, reader->items.at[i].text, row->line));
    return CR_OK;
}

/* A weight may be repeated on every row that names its packet, but not changed. */
static cr_status declare(cr_reading *reading, const cr_number_style *style, written_weight written)
{
    cr_draft *draft = &reading->draft;
    cr_fraction weight;
    CR_TRY(cr_parse_cell(&reading->scratch, style, written.number, &weight, reading->error));
    cr_id known = cr_names_find(&draft->declared.names, written.packet);
    if (known == CR_NONE)
        return cr_draft_declare(draft, written.packet, weight, written.line, reading->error);
    if (cr_same_terms(weight, draft->weights.at[known]))
        return CR_OK;
    return CR_FAIL(reading->error, CR_BAD_INPUT,
                   "packet %s has another weight on line %zu; a packet has one weight",
                   cr_quote(written.packet).text, draft->declared.lines.at[known]);
}

/* A slip in a group's name splits the group, and the part that is left needs no edge. */
static cr_status review_groups(cr_reading *reading)
{
    const cr_roll *groups = &reading->draft.groups;
    const cr_id_vector *mentions = &reading->draft.terminals.groups;
    size_t *sizes;
    cr_id first, second;
    CR_NEW(&reading->scratch, sizes, groups->names.count);
    for (size_t i = 0; i < mentions->count; i++)
        sizes[mentions->at[i]]++;
    CR_TRY(cr_find_lookalikes(&reading->scratch, &groups->names, &first, &second));
    if (first != CR_NONE && (sizes[first] < 2 || sizes[second] < 2))
        return CR_REFUSE(reading, groups->lines.at[second],
                         "group %s may be a slip for %s on line %zu; spell them alike, or further "
                         "apart",
                         cr_quote(cr_name_text(&groups->names, second)).text,
                         cr_quote(cr_name_text(&groups->names, first)).text,
                         groups->lines.at[first]);
    CR_TRY(cr_note_lookalikes(reading, "groups", &groups->names));
    for (cr_id group = 0; group < groups->names.count; group++)
        if (sizes[group] < 2)
            return cr_note(reading, "group %s has fewer than two terminals, so it needs no edge",
                           cr_quote(cr_name_text(&groups->names, group)).text);
    return CR_OK;
}

cr_status cr_read_demand_table(cr_reading *reading, bool *found)
{
    demand_reader reader = {.reading = reading, .group = CR_NONE};
    cr_status status = find_header(reading, &reader.table);
    *found = reader.table.titles.count > 0;
    if (status == CR_OK && *found)
        status = load_rows(&reader);
    if (status != CR_OK || !*found)
        return cr_at_line(reading, reader.table.line, status);

    cr_number_style style = {.separator = reader.table.separator};
    reading->draft.weights_optional = true;
    for (size_t i = 0; i < reader.rows.count; i++)
        CR_TRY(cr_at_line(reading, reader.rows.at[i].line, add_row(&reader, &reader.rows.at[i])));
    for (size_t i = 0; i < reader.weights.count; i++)
        cr_observe_number(&style, reader.weights.at[i].number);
    for (size_t i = 0; i < reader.weights.count; i++)
        CR_TRY(cr_at_line(reading, reader.weights.at[i].line,
                          declare(reading, &style, reader.weights.at[i])));
    CR_TRY(cr_note_hash_row(reading, "demands", reader.table.hash_line));
    CR_TRY(cr_note_lookalikes(reading, "packets", &reading->draft.packets.roll.names));
    return review_groups(reading);
}
