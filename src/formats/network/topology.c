/* Collects an attributed graph, and chooses which attribute of its edges is the cost. */
#include "formats/network/topology.h"

#include "formats/cell_number.h"
#include "formats/suggest.h"
#include "formats/table.h"
#include "formats/unicode.h"

enum { MOST_LISTED = 12 };

/* In order of preference. If an attribute was asked for, it is field 0 and the only one. */
static const char *const usual_costs[] = {"weight", "cost", "length", "dist", "distance"};
enum { USUAL_COSTS = sizeof usual_costs / sizeof *usual_costs };

static bool same_ignoring_case(cr_text a, cr_text b)
{
    for (size_t i = 0; i < a.length && a.length == b.length; i++)
        if (cr_lower(a.at[i]) != cr_lower(b.at[i]))
            return false;
    return a.length == b.length;
}

cr_status cr_edge_field(cr_topology *topology, cr_text attribute, size_t *field)
{
    const char *asked = topology->reading->attribute;
    cr_id id;
    *field = CR_NO_FIELD;
    if (asked && (same_ignoring_case(attribute, cr_text_of(asked)) ||
                  (topology->separator && !strchr(asked, ' ') && cr_title_among(attribute, asked))))
        *field = 0;
    for (size_t i = 0; !asked && !topology->reading->computed_costs && i < USUAL_COSTS; i++)
        if (cr_title_among(attribute, usual_costs[i]))
            *field = i;
    return cr_names_intern(&topology->reading->scratch, &topology->attributes, attribute, &id);
}

cr_status cr_topology_node(cr_topology *topology, const cr_element *node)
{
    if (!node->id.at)
        return CR_REFUSE(topology->reading, node->line, "the node has no id; give it one");
    CR_PUSH(&topology->reading->scratch, topology->nodes, *node);
    return CR_OK;
}

static cr_status find_end(cr_topology *topology, cr_text name, size_t line, cr_id *end)
{
    cr_reading *reading = topology->reading;
    if (topology->implied)
        return cr_at_line(reading, line,
                          cr_builder_vertex(&reading->builder, name, end, reading->error));
    return cr_roll_add(&reading->scratch, &topology->ids, name, line, end);
}

cr_status cr_topology_edge(cr_topology *topology, const cr_element *edge)
{
    cr_arena *arena = &topology->reading->scratch;
    cr_edge ends;
    if (!edge->from.at || !edge->to.at)
        return CR_REFUSE(topology->reading, edge->line, "the edge has no %s; give it one",
                         edge->from.at ? "target" : "source");
    CR_TRY(find_end(topology, edge->from, edge->line, &ends.from));
    CR_TRY(find_end(topology, edge->to, edge->line, &ends.to));
    CR_PUSH(arena, topology->edges, ends);
    CR_PUSH(arena, topology->edge_lines, edge->line);
    for (size_t i = 0; i < USUAL_COSTS; i++) {
        cr_candidate *candidate = &topology->candidates[i];
        cr_text value = edge->fields[i].at ? cr_trim(edge->fields[i]) : edge->fields[i];
        candidate->present += value.length > 0;
        if (value.length == 0 && !candidate->lacking_line)
            candidate->lacking_line = edge->line;
        if (!candidate->lacking_line)
            CR_PUSH(arena, candidate->values, value);
    }
    return CR_OK;
}

static void list_attributes(const cr_topology *topology, cr_error *message)
{
    const cr_names *names = &topology->attributes;
    for (cr_id i = 0; i < names->count && i < MOST_LISTED; i++)
        cr_error_append(message, "%s%s", i ? ", " : "", cr_quote(cr_name_text(names, i)).text);
    if (names->count > MOST_LISTED)
        cr_error_append(message, " and %u more", names->count - MOST_LISTED);
}

static cr_status require_attribute(const cr_topology *topology)
{
    cr_reading *reading = topology->reading;
    const cr_candidate *asked = &topology->candidates[0];
    cr_text name = cr_text_of(reading->attribute);
    if (!asked->lacking_line)
        return CR_OK;
    if (asked->present > 0)
        return CR_REFUSE(reading, asked->lacking_line,
                         "the edge has no %s (%zu of %zu edges have it); add it, or choose "
                         "another --cost",
                         cr_quote(name).text, asked->present, topology->edges.count);
    cr_error_unknown(reading->error, "edge has a value for", &topology->attributes, name);
    cr_error_append(reading->error, "; choose --cost hops or km%s",
                    topology->attributes.count ? ", or one of " : "");
    list_attributes(topology, reading->error);
    return cr_at_line(reading, 0, CR_BAD_INPUT);
}

/* The first usual attribute that every edge has. The user hears of those passed over. */
static cr_status choose_usual(const cr_topology *topology, const cr_candidate **chosen)
{
    cr_reading *reading = topology->reading;
    reading->facts.costs = "hops";
    for (size_t i = 0; i < USUAL_COSTS && !*chosen; i++) {
        const cr_candidate *candidate = &topology->candidates[i];
        if (candidate->present > 0 && candidate->lacking_line)
            CR_TRY(cr_note(reading, "\"%s\" is not the cost, since the edge on line %zu has none",
                           usual_costs[i], candidate->lacking_line));
        if (candidate->present > 0 && !candidate->lacking_line) {
            *chosen = candidate;
            reading->facts.costs = usual_costs[i];
        }
    }
    if (*chosen || !topology->separator || topology->attributes.count == 0)
        return CR_OK;
    cr_error columns = {""};
    list_attributes(topology, &columns);
    return cr_note(reading, "every edge costs 1; --cost can name a column: %s", columns.message);
}

/* NULL if every edge is to cost 1. */
static cr_status choose_cost(const cr_topology *topology, const cr_candidate **chosen)
{
    cr_reading *reading = topology->reading;
    *chosen = NULL;
    if (reading->computed_costs)
        return CR_OK;
    if (!reading->attribute)
        return choose_usual(topology, chosen);
    CR_TRY(require_attribute(topology));
    *chosen = &topology->candidates[0];
    reading->facts.costs = cr_format(&reading->builder.instance.arena, "%s", reading->attribute);
    return reading->facts.costs ? CR_OK : CR_NO_MEMORY;
}

static cr_status add_edge(cr_reading *reading, cr_edge ends, const cr_number_style *style,
                          const cr_text *text)
{
    cr_fraction cost = {CR_ONE, CR_ONE};
    if (text && style->separator)
        CR_TRY(cr_parse_cell(&reading->scratch, style, *text, &cost, reading->error));
    else if (text)
        CR_TRY(cr_parse_number(&reading->scratch, *text, CR_MAX_DIGITS, &cost, reading->error));
    return cr_builder_edge(&reading->builder, ends.from, ends.to, cost, reading->error);
}

cr_status cr_topology_build(cr_topology *topology)
{
    cr_reading *reading = topology->reading;
    cr_number_style style = {.separator = topology->separator};
    const cr_candidate *cost;
    cr_id *vertex_of;
    CR_NEW_NONE(&reading->scratch, vertex_of, topology->ids.names.count);
    CR_TRY(cr_topology_add_vertices(topology, vertex_of));
    CR_TRY(choose_cost(topology, &cost));
    for (size_t e = 0; cost && style.separator && e < cost->values.count; e++)
        cr_observe_number(&style, cost->values.at[e]);
    for (size_t e = 0; e < topology->edges.count; e++) {
        cr_edge ends = topology->edges.at[e];
        if (!topology->implied)
            ends = (cr_edge){vertex_of[ends.from], vertex_of[ends.to]};
        cr_status status = add_edge(reading, ends, &style, cost ? &cost->values.at[e] : NULL);
        CR_TRY(cr_at_line(reading, topology->edge_lines.at[e], status));
    }
    if (topology->directed)
        return cr_note(reading, "the graph is marked as directed; each edge is used both ways");
    return CR_OK;
}
