/*
 * Reads demands from a table `group,terminals,packets[,weight]`. A cell holds one item or a list,
 * and rows with the same group add up. How cells are split depends on the whole table.
 */
#include "formats/network/demand_columns.h"

#include "formats/cell_number.h"
#include "formats/literal.h"
#include "formats/network/cell_list.h"
#include "formats/network/inline_weight.h"
#include "formats/suggest.h"
#include "formats/unicode.h"

enum { MOST_SEARCHES = 20 };

typedef struct {
    size_t line;
    cr_text group, packets, weights;
    cr_text terminals; /* the longest of its cells of terminals */
    size_t end;        /* one past the last of those in `terminal_cells` */
    bool further;      /* it is the row before again, with its next cell of packets */
} demand_row;

typedef struct {
    size_t line;
    cr_text packet, number;
} written_weight;

/* A packet whose name may be a mistyped weight, or a piece of one. */
typedef struct {
    const demand_row *row;
    cr_text packet;
    cr_name_doubt doubt;
} doubtful_packet;

typedef struct {
    cr_reading *reading;
    cr_table table;
    cr_columns columns;
    CR_VECTOR(demand_row) rows;
    CR_VECTOR(cr_text) terminal_cells;
    size_t searches; /* of all names, for what an unknown one was meant to be */
    CR_VECTOR(written_weight) weights;
    CR_VECTOR(doubtful_packet) doubts;
    cr_cells items, words, numbers; /* room for the lists of one row */

    bool wide;               /* several columns hold packets */
    bool one_packet_per_row; /* the title is singular, or numbered */
    bool marked_lists;       /* some cell has punctuation between its packets */
    bool has_colon_weight;   /* some packet was written as `video:100`, which could be a name */
    cr_names lone_packets;   /* those that stand alone, or between marks */
    cr_names sure_packets;   /* those that stand somewhere with no doubt about them */

    cr_id group;             /* of the row above; CR_NONE at first */
    size_t continued_line;   /* a row that went on with the group above it */
    size_t weight_only_line; /* a row with only packets and weights, below a group */
} demand_reader;

/* Splits a cell of packets at its punctuation. A list in brackets counts as having commas. */
static cr_status split_at_marks(demand_reader *reader, cr_text cell, cr_list_mark *mark,
                                cr_literal *kind)
{
    *mark = (cr_list_mark){","};
    CR_TRY(cr_split_literal(&reader->reading->scratch, cell, &reader->items, kind));
    if (*kind != CR_NO_LITERAL)
        return CR_OK;
    *mark = cr_find_list_mark(cell, reader->one_packet_per_row ? ";|" : CR_LIST_MARKS);
    return cr_split_list(&reader->reading->scratch, cell, mark->text, &reader->items);
}

static cr_text cell_of(const demand_reader *reader, cr_role role)
{
    return cr_trim(cr_table_cell(&reader->table, reader->columns.column_of[role]));
}

/* Adds the row with one of its cells of packets. */
static cr_status load_packets(demand_reader *reader, demand_row row, size_t column)
{
    cr_reading *reading = reader->reading;
    cr_list_mark mark;
    cr_literal kind;
    row.packets = cr_unguard(cr_trim(cr_table_cell(&reader->table, column)));
    /* R writes NA for an empty cell, and quotes every name. */
    if (row.packets.length > 0 && cr_is_missing(row.packets) &&
        reader->table.cells.at[column].kind != CR_QUOTED)
        return CR_FAIL(
            reading->error, CR_BAD_INPUT,
            "%s may be a packet, or stand for none; put double quotes around it, or empty the cell",
            cr_quote(row.packets).text);
    /* A data frame prints 7 as 7.0 in a column that has blanks. */
    cr_whole whole = cr_whole_of(reader->wide ? row.packets : cr_text_of(""));
    if (whole.kind == CR_RESPELLED) {
        row.packets = cr_text_of(whole.text);
        CR_TRY(cr_keep_text(reading, &row.packets));
    }
    CR_PUSH(&reading->scratch, reader->rows, row);
    CR_TRY(split_at_marks(reader, row.packets, &mark, &kind));
    reader->marked_lists |= mark.text[0] != 0;
    for (cr_id i = 0, id; i < reader->items.count; i++)
        CR_TRY(cr_names_intern(&reading->scratch, &reader->lone_packets, reader->items.at[i].text,
                               &id));
    return CR_OK;
}

static cr_status load_row(demand_reader *reader)
{
    cr_arena *arena = &reader->reading->scratch;
    const cr_table *table = &reader->table;
    demand_row row = {table->line, cr_unguard(cell_of(reader, CR_GROUP)),
                      .weights = cell_of(reader, CR_WEIGHT), .terminals = {"", 0}};
    if (table->cells.count > reader->columns.count ||
        (table->separator == CR_BY_BLANKS && table->cells.count < reader->columns.count))
        return CR_FAIL(reader->reading->error, CR_BAD_INPUT,
                       "the row has %zu cells but the table has %zu columns; put double quotes "
                       "around a cell that holds the separator",
                       table->cells.count, reader->columns.count);
    for (size_t i = 0; i < table->cells.count; i++) {
        cr_text cell = cr_trim(table->cells.at[i].text);
        if (reader->columns.roles[i] == CR_TERMINALS)
            CR_PUSH(arena, reader->terminal_cells, cell);
        if (reader->columns.roles[i] == CR_TERMINALS && cell.length > row.terminals.length)
            row.terminals = cell;
    }
    row.end = reader->terminal_cells.count;
    for (size_t i = 0; i < table->cells.count; i++) {
        if (reader->columns.roles[i] != CR_PACKETS || table->cells.at[i].text.length == 0)
            continue;
        CR_TRY(load_packets(reader, row, i));
        row.further = true;
    }
    return row.further ? CR_OK : load_packets(reader, row, CR_NO_COLUMN);
}

static cr_status load_rows(demand_reader *reader)
{
    cr_table *table = &reader->table;
    size_t packets = reader->columns.column_of[CR_PACKETS];
    reader->wide = cr_columns_with(&reader->columns, CR_PACKETS) > 1;
    reader->one_packet_per_row =
        packets < table->titles.count &&
        (cr_title_among(table->titles.at[packets].text,
                        "packet feed stream channel commodity item") ||
         (reader->wide && cr_last_word(table->titles.at[packets].text).length == 0));
    for (;;) {
        CR_TRY(cr_table_next(table));
        if (table->cells.count == 0)
            return CR_OK;
        CR_TRY(load_row(reader));
    }
}

/* Whether `video news`, with no punctuation, is two packets. Its words are in `words`. */
static bool words_are_packets(const demand_reader *reader, const demand_row *row, bool one_terminal)
{
    if (cr_all_known(&reader->lone_packets, &reader->words))
        return true;
    bool one_weight = cr_looks_numeric(row->weights) && !cr_text_holds(row->weights, ' ');
    return !reader->one_packet_per_row && !reader->marked_lists && !(one_terminal && one_weight);
}

/* Takes the weights out of `{'video': 100}`, which leaves the packets in `items`. */
static cr_status unpack_literal(demand_reader *reader, size_t line, cr_literal kind)
{
    cr_cells *items = &reader->items;
    size_t step = kind == CR_DICTIONARY ? 2 : 1;
    for (size_t i = 0; i < items->count; i += step) {
        cr_token item = items->at[i];
        if (item.kind == CR_WORD && (cr_bracket_length(item.text) || cr_is_missing(item.text) ||
                                     cr_is_keyword(item.text, "...")))
            return CR_FAIL(
                reader->reading->error, CR_BAD_INPUT,
                "%s is no packet's name; write a list such as ['video', 'news'], or {'video': 100}",
                cr_quote(item.text).text);
        if (kind == CR_DICTIONARY)
            CR_PUSH(&reader->reading->scratch, reader->weights,
                    (written_weight){line, item.text, items->at[i + 1].text});
        items->at[i / step] = (cr_token){item.text, kind == CR_DICTIONARY ? CR_QUOTED : item.kind};
    }
    items->count /= step;
    return CR_OK;
}

static cr_status split_packets(demand_reader *reader, const demand_row *row, size_t terminals,
                               cr_list_mark *mark)
{
    cr_reading *reading = reader->reading;
    cr_text cell = row->packets;
    cr_literal kind;
    CR_TRY(split_at_marks(reader, cell, mark, &kind));
    if (kind != CR_NO_LITERAL)
        return unpack_literal(reader, row->line, kind);
    if (mark->text[0])
        return CR_OK;
    CR_TRY(cr_split_list(&reading->scratch, cell, CR_LIST_BLANKS, &reader->words));
    if (reader->words.count < 2)
        return CR_OK;
    if (!words_are_packets(reader, row, terminals < 2))
        return cr_note(reading, "spaces in the column of packets were read as part of a name; "
                                "put ; between packets");
    bool evident = row->weights.length > 0 || cr_all_known(&reader->lone_packets, &reader->words) ||
                   (terminals > 1 && !cr_find_list_mark(row->terminals, CR_LIST_MARKS).text[0]);
    if (!evident)
        CR_TRY(cr_note(reading, "spaces in the column of packets were read as separators; end a "
                                "name that holds spaces with ;"));
    return cr_split_list(&reading->scratch, cell, CR_LIST_BLANKS, &reader->items);
}

/* A bracket that stays open is a piece of some list that was not understood. */
static cr_status tidy_packets(demand_reader *reader)
{
    for (size_t i = 0; i < reader->items.count; i++) {
        cr_token *item = &reader->items.at[i];
        cr_text text = item->text;
        size_t open = 0;
        if (item->kind == CR_QUOTED || text.length == 0)
            continue;
        for (size_t k = 0; k < text.length; k++)
            open = strchr("([{", text.at[k])           ? open + 1
                   : strchr(")]}", text.at[k]) && open ? open - 1
                                                       : open;
        if (open > 0 && (reader->items.count > 1 || text.at[0] == '['))
            return CR_FAIL(reader->reading->error, CR_BAD_INPUT,
                           "the bracket in %s is never closed; write a list such as ['video', "
                           "'news'], or put ; between packets",
                           cr_quote(text).text);
        if (text.length > 2 && text.at[0] == '\'' && text.at[text.length - 1] == '\'')
            *item = (cr_token){{text.at + 1, text.length - 2}, CR_QUOTED};
    }
    return CR_OK;
}

/* Takes the weight off a packet written as `video:100` or `video=100`. */
static cr_status take_inline_weight(demand_reader *reader, size_t line, cr_token *packet,
                                    bool *taken)
{
    cr_text text = packet->text;
    cr_weighted_item item = cr_split_weight(text);
    *taken = packet->kind != CR_QUOTED && item.name.length > 0 && cr_looks_numeric(item.weight);
    /* `video==20` and `video=20 news=1` are not a name and its weight. */
    if (*taken && cr_text_holds(item.name, '=') && cr_doubt_name(item.name) == CR_WEIGHT_SLIP)
        *taken = false;
    if (!*taken)
        return CR_OK;
    packet->text = item.name;
    CR_PUSH(&reader->reading->scratch, reader->weights,
            (written_weight){line, item.name, item.weight});
    if (item.sign == '=' || reader->has_colon_weight)
        return CR_OK;
    reader->has_colon_weight = true;
    return cr_note(reader->reading,
                   "%s was read as a packet and its weight; add a column `weight` if it is a name",
                   cr_quote(text).text);
}

/* Commas and spaces separate packets, but may also stand inside a weight. */
static cr_status take_inline_weights(demand_reader *reader, const demand_row *row,
                                     cr_list_mark mark)
{
    cr_arena *arena = &reader->reading->scratch;
    bool spaced = !mark.text[0], taken = false;
    for (cr_id i = 0, id; i < reader->items.count; i++) {
        cr_token *packet = &reader->items.at[i];
        bool follows_weight = taken && (spaced || mark.text[0] == ',');
        CR_TRY(take_inline_weight(reader, row->line, packet, &taken));
        if (taken || packet->kind == CR_QUOTED)
            continue;
        cr_name_doubt doubt = follows_weight && cr_continues_weight(packet->text)
                                  ? CR_WEIGHT_SLIP
                                  : cr_doubt_name(packet->text);
        if (doubt == CR_PLAIN_NAME && spaced && i > 0 &&
            (follows_weight || cr_continues_name(packet[-1].text, packet->text)))
            doubt = CR_STRAY_WORD;
        if (doubt != CR_PLAIN_NAME)
            CR_PUSH(arena, reader->doubts, (doubtful_packet){row, packet->text, doubt});
        else
            CR_TRY(cr_names_intern(arena, &reader->sure_packets, packet->text, &id));
    }
    return CR_OK;
}

/* Pairs the packets in `items` with the row's weights. */
static cr_status take_weights(demand_reader *reader, const demand_row *row, cr_list_mark mark)
{
    cr_arena *arena = &reader->reading->scratch;
    cr_cells *packets = &reader->items;
    if (reader->columns.column_of[CR_WEIGHT] == CR_NO_COLUMN)
        CR_TRY(take_inline_weights(reader, row, mark));
    const char *separators = packets->count < 2    ? "\n;|"
                             : mark.text[0] == ',' ? CR_LIST_MARKS CR_LIST_BLANKS
                                                   : "\n;|" CR_LIST_BLANKS;
    cr_literal kind;
    CR_TRY(cr_split_literal(arena, row->weights, &reader->numbers, &kind));
    if (kind != CR_LIST)
        CR_TRY(cr_split_list(arena, row->weights, separators, &reader->numbers));
    size_t count = reader->numbers.count;
    if (count > 0 && count != packets->count)
        return CR_FAIL(reader->reading->error, CR_BAD_INPUT,
                       "the row has %zu packet%s but %zu weight%s; give each packet its own "
                       "weight, or another role to the column with --demand-columns",
                       packets->count, packets->count == 1 ? "" : "s", count,
                       count == 1 ? "" : "s");
    for (size_t i = 0; i < count; i++)
        CR_PUSH(arena, reader->weights,
                (written_weight){row->line, packets->at[i].text,
                                 cr_unwrap(reader->numbers.at[i].text)});
    return CR_OK;
}

/* A row with no group goes on with the one above, as merged cells do, or only gives weights. */
static cr_status find_group(demand_reader *reader, const demand_row *row, cr_id *group)
{
    cr_reading *reading = reader->reading;
    *group = CR_NONE;
    if (reader->columns.column_of[CR_GROUP] == CR_NO_COLUMN) {
        char name[32];
        snprintf(name, sizeof name, "row%u", reading->draft.groups.names.count + 1);
        return cr_draft_group(&reading->draft, cr_text_of(name), row->line, group, reading->error);
    }
    if (row->group.length > 0) {
        CR_TRY(cr_roll_add(&reading->draft.arena, &reading->draft.groups, row->group, row->line,
                           &reader->group));
        *group = reader->group;
        return CR_OK;
    }
    if (row->terminals.length == 0 && (row->weights.length > 0 || row->packets.length == 0)) {
        if (reader->group != CR_NONE && row->packets.length > 0)
            reader->weight_only_line = row->line;
        return CR_OK;
    }
    if (reader->group == CR_NONE)
        return CR_FAIL(reading->error, CR_BAD_INPUT, "the row has no group; fill in its cell");
    *group = reader->group;
    reader->continued_line = row->line;
    return cr_note(reading, "rows with no group were read as part of the group above them");
}

static cr_status add_terminals(demand_reader *reader, const demand_row *row, cr_id group,
                               size_t *count)
{
    cr_reading *reading = reader->reading;
    for (size_t cell = row == reader->rows.at ? 0 : row[-1].end; cell < row->end; cell++) {
        bool also_list;
        CR_TRY(cr_split_vertices(&reading->scratch, &reading->builder.instance.vertex_names,
                                 reader->terminal_cells.at[cell], &reader->searches, &reader->items,
                                 &also_list));
        if (also_list)
            CR_TRY(cr_note(reading, "a cell that spells one vertex's name was read as that vertex, "
                                    "though it could list several; put ; between them"));
        for (size_t i = 0; i < reader->items.count; i++)
            CR_TRY(cr_draft_terminal(&reading->draft, group, reader->items.at[i].text, row->line));
        *count += reader->items.count;
    }
    if (*count > 1 || reader->columns.column_of[CR_GROUP] != CR_NO_COLUMN)
        return CR_OK;
    return CR_FAIL(reading->error, CR_BAD_INPUT,
                   "with no column `group`, each row is a group, and this one has fewer than two "
                   "terminals; fill it in, or name a column for `group` with --demand-columns");
}

/* Puts the one packet that the group demands by rule into `items`. */
static cr_status supply_packet(demand_reader *reader, cr_id group)
{
    cr_reading *reading = reader->reading;
    cr_token packet = {cr_text_of(CR_DEFAULT_PACKET), CR_QUOTED};
    reader->items.count = 0;
    if (group == CR_NONE)
        return CR_OK;
    if (reader->columns.packets == CR_OWN_PACKETS) {
        packet.text = cr_name_text(&reading->draft.groups.names, group);
        CR_TRY(cr_keep_text(reading, &packet.text));
    }
    CR_PUSH(&reading->scratch, reader->items, packet);
    return CR_OK;
}

/* `group` and the count of `terminals` last from one cell of packets to the next. */
static cr_status add_row(demand_reader *reader, const demand_row *row, cr_id *group,
                         size_t *terminals)
{
    cr_list_mark mark = {""};
    if (!row->further) {
        *terminals = 0;
        CR_TRY(find_group(reader, row, group));
    }
    if (reader->continued_line && reader->weight_only_line)
        return CR_FAIL(reader->reading->error, CR_BAD_INPUT,
                       "line %zu may belong to the group above it, as line %zu does, or only give "
                       "a weight; name the group on every row that has one",
                       reader->weight_only_line, reader->continued_line);
    if (*group != CR_NONE)
        CR_TRY(add_terminals(reader, row, *group, terminals));
    CR_TRY(reader->columns.packets == CR_PACKETS_BY_COLUMN
               ? split_packets(reader, row, *terminals, &mark)
               : supply_packet(reader, *group));
    CR_TRY(tidy_packets(reader));
    CR_TRY(take_weights(reader, row, mark));
    for (size_t i = 0; *group != CR_NONE && i < reader->items.count; i++)
        CR_TRY(
            cr_draft_packet(&reader->reading->draft, *group, reader->items.at[i].text, row->line));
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

/* A packet that has a weight somewhere in the table is one for certain. */
static cr_status review_doubts(const demand_reader *reader)
{
    cr_reading *reading = reader->reading;
    bool noted = false;
    for (size_t i = 0; i < reader->doubts.count; i++) {
        doubtful_packet found = reader->doubts.at[i];
        if (cr_names_find(&reading->draft.declared.names, found.packet) != CR_NONE ||
            (found.doubt == CR_STRAY_WORD &&
             cr_names_find(&reader->sure_packets, found.packet) != CR_NONE))
            continue;
        if (found.doubt == CR_STRAY_WORD)
            return CR_REFUSE(reading, found.row->line,
                             "%s in %s may be a packet, or go with the word before it; end each "
                             "packet with ;, and write a weight as in `video=20`, with no unit",
                             cr_quote(found.packet).text, cr_quote(found.row->packets).text);
        bool like_weights = cr_split_weight(found.packet).sign == ':' ? reader->has_colon_weight
                                                                      : reader->weights.count > 0;
        bool whole = found.packet.length == found.row->packets.length;
        if (found.doubt == CR_WEIGHT_SLIP || like_weights)
            return CR_REFUSE(reading, found.row->line,
                             "%s%s%s may be a mistyped weight or a packet's name; write weights as "
                             "in `video=2.5;news=1`, with no unit and with ; between packets, or "
                             "add a column `weight` if it is a name",
                             cr_quote(found.packet).text, whole ? "" : " in ",
                             whole ? "" : cr_quote(found.row->packets).text);
        if (!noted)
            CR_TRY(cr_note(reading, "%s was read as a packet's name, with no weight in it",
                           cr_quote(found.packet).text));
        noted = true;
    }
    return CR_OK;
}

/* `video+news` may be two packets. It is refused where all its parts are packets too. */
static cr_status review_joined(demand_reader *reader)
{
    cr_reading *reading = reader->reading;
    const cr_roll *packets = &reading->draft.packets.roll;
    for (cr_id i = 0; i < packets->names.count; i++) {
        cr_text name = cr_name_text(&packets->names, i);
        size_t known = 0;
        if (cr_names_find(&reader->sure_packets, name) == CR_NONE)
            continue;
        CR_TRY(cr_split_list(&reading->scratch, name, "+&/", &reader->words));
        for (size_t k = 0; reader->words.count > 1 && k < reader->words.count; k++)
            known += cr_names_find(&packets->names, reader->words.at[k].text) != CR_NONE;
        if ((known > 0 && known == reader->words.count) || cr_mentions(name, "、") ||
            cr_mentions(name, "，") || cr_mentions(name, "；"))
            return CR_REFUSE(reading, packets->lines.at[i],
                             "%s may be several packets; put ; between them, or single quotes "
                             "around it if it is one",
                             cr_quote(name).text);
        if (known > 0)
            CR_TRY(cr_note(reading, "%s was read as one packet; put ; between several",
                           cr_quote(name).text));
    }
    return CR_OK;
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

/* A blank rate would be 1, beside others in the hundreds. Only a column `weight` may mean that. */
static cr_status require_rates(const demand_reader *reader)
{
    const cr_draft *draft = &reader->reading->draft;
    const cr_roll *packets = &draft->packets.roll;
    const cr_cells *titles = &reader->table.titles;
    size_t column = reader->columns.column_of[CR_WEIGHT];
    if (column == CR_NO_COLUMN ||
        (reader->columns.packets == CR_PACKETS_BY_COLUMN && column < titles->count &&
         cr_mentions(titles->at[column].text, "weight")))
        return CR_OK;
    for (cr_id i = 0; i < packets->names.count; i++)
        if (cr_names_find(&draft->declared.names, cr_name_text(&packets->names, i)) == CR_NONE)
            return CR_REFUSE(reader->reading, packets->lines.at[i],
                             "the row has no weight; fill in its cell, or remove the row");
    return CR_OK;
}

cr_status cr_read_demand_table(cr_reading *reading, bool *found)
{
    demand_reader reader = {.reading = reading, .searches = MOST_SEARCHES, .group = CR_NONE};
    CR_TRY(cr_find_demand_columns(reading, &reader.table, &reader.columns, found));
    cr_status status = *found ? load_rows(&reader) : CR_OK;
    if (status != CR_OK || !*found)
        return cr_at_line(reading, reader.table.line, status);

    cr_number_style style = {.separator = reader.table.separator};
    reading->draft.weights_optional = true;
    cr_id group = CR_NONE;
    for (size_t i = 0, terminals = 0; i < reader.rows.count; i++)
        CR_TRY(cr_at_line(reading, reader.rows.at[i].line,
                          add_row(&reader, &reader.rows.at[i], &group, &terminals)));
    for (size_t i = 0; i < reader.weights.count; i++)
        cr_observe_number(&style, reader.weights.at[i].number);
    for (size_t i = 0; i < reader.weights.count; i++)
        CR_TRY(cr_at_line(reading, reader.weights.at[i].line,
                          declare(reading, &style, reader.weights.at[i])));
    CR_TRY(review_doubts(&reader));
    CR_TRY(review_joined(&reader));
    CR_TRY(require_rates(&reader));
    CR_TRY(cr_note_hash_row(reading, "demands", reader.table.hash_line));
    CR_TRY(cr_note_lookalikes(reading, "packets", &reading->draft.packets.roll.names));
    return review_groups(reading);
}
