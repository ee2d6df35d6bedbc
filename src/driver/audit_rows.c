/* Finds the edge and the group that each row of a routes file means. */
#include <stdlib.h>

#include "driver/audit.h"
#include "formats/literal.h"
#include "formats/suggest.h"
#include "model/limits.h"

/* A suggestion reads all names, so a file of the wrong network must not ask for one on each row. */
enum { SUGGESTIONS = 20 };

typedef struct {
    cr_audit *audit;
    const cr_instance *instance;
    cr_id *loop_at; /* by vertex: its cheapest loop, which has no arc to be found by */
    unsigned suggestions;
} row_reader;

static cr_status fault(row_reader *reader, const cr_route_row *row, const char *kind,
                       cr_error *cause)
{
    cr_locate(CR_REJECTED, reader->audit->file->name, row->line, cause);
    return cr_result_fault(reader->audit->result, kind, cause->message);
}

/* Sets `id` to CR_NONE after a fault. */
static cr_status look_up(row_reader *reader, const cr_route_row *row, bool is_group, cr_text name,
                         cr_id *id)
{
    const cr_instance *instance = reader->instance;
    const cr_names *names = is_group ? &instance->group_names : &instance->vertex_names;
    const char *noun = is_group ? "group" : "vertex";
    *id = is_group ? cr_names_find(names, name) : cr_find_vertex(names, name);
    if (*id != CR_NONE)
        return CR_OK;
    cr_error cause;
    if (reader->suggestions++ < SUGGESTIONS)
        cr_error_unknown(&cause, noun, names, name);
    else
        cr_error_set(&cause, "no %s %s", noun, cr_quote(name).text);
    return fault(reader, row, is_group ? "unknown-group" : "unknown-vertex", &cause);
}

static cr_id cheaper(const cr_graph *graph, cr_id best, cr_id edge)
{
    return best == CR_NONE || cr_less(graph->cost[edge], graph->cost[best]) ? edge : best;
}

/* The first of the cheapest edges between two vertices, or CR_NONE. */
static cr_id cheapest_edge(const row_reader *reader, cr_id from, cr_id to)
{
    const cr_graph *graph = &reader->instance->graph;
    if (from == to)
        return reader->loop_at[from];
    const cr_id *first = graph->first;
    cr_id near = first[from + 1] - first[from] < first[to + 1] - first[to] ? from : to;
    cr_id best = CR_NONE;
    for (cr_id arc = first[near]; arc < first[near + 1]; arc++)
        if (graph->arcs[arc].to == (near ^ from ^ to))
            best = cheaper(graph, best, graph->arcs[arc].edge);
    return best;
}

static bool joins(cr_edge edge, cr_id from, cr_id to)
{
    return (edge.from == from && edge.to == to) || (edge.from == to && edge.to == from);
}

/* A wrong edge number is a fault, but the pair still stands, so that one slip is one finding. */
static cr_status choose_edge(row_reader *reader, const cr_route_row *row, cr_id from, cr_id to,
                             cr_id *edge)
{
    const cr_graph *graph = &reader->instance->graph;
    const cr_names *names = &reader->instance->vertex_names;
    bool in_range = row->has_edge && row->edge >= 1 && row->edge <= graph->edge_count;
    if (in_range && joins(graph->edges[row->edge - 1], from, to)) {
        *edge = (cr_id)(row->edge - 1);
        return CR_OK;
    }
    *edge = cheapest_edge(reader, from, to);
    if (*edge != CR_NONE && !row->has_edge)
        return CR_OK;

    cr_error cause;
    cr_quoted from_name = cr_quote(row->from), to_name = cr_quote(row->to);
    if (*edge == CR_NONE) {
        cr_error_set(&cause, "the graph has no edge between %s and %s", from_name.text,
                     to_name.text);
        return fault(reader, row, "unknown-edge", &cause);
    }
    if (in_range)
        cr_error_set(&cause, "edge %ju joins %s and %s; the edge between %s and %s is number %u",
                     (uintmax_t)row->edge,
                     cr_quote(cr_name_text(names, graph->edges[row->edge - 1].from)).text,
                     cr_quote(cr_name_text(names, graph->edges[row->edge - 1].to)).text,
                     from_name.text, to_name.text, *edge + 1);
    else
        cr_error_set(&cause,
                     "edge numbers run from 1 to %u; the edge between %s and %s is number %u",
                     graph->edge_count, from_name.text, to_name.text, *edge + 1);
    return fault(reader, row, "wrong-edge", &cause);
}

static cr_status read_row(row_reader *reader, const cr_route_row *row)
{
    const cr_instance *instance = reader->instance;
    cr_id group = 0, from, to, edge = CR_NONE;
    if (row->group.at)
        CR_TRY(look_up(reader, row, true, row->group, &group));
    CR_TRY(look_up(reader, row, false, row->from, &from));
    CR_TRY(look_up(reader, row, false, row->to, &to));
    if (from != CR_NONE && to != CR_NONE)
        CR_TRY(choose_edge(reader, row, from, to, &edge));
    if (group != CR_NONE && edge != CR_NONE)
        CR_PUSH(&reader->audit->arena, reader->audit->listed,
                (cr_listed){.demand = instance->demands.of_group[group],
                            .group = group,
                            .edge = edge,
                            .cost = instance->graph.cost[edge],
                            .line = row->line});
    return CR_OK;
}

static int by_demand_and_cost(const void *left, const void *right)
{
    const cr_listed *a = left, *b = right;
    if (a->demand != b->demand)
        return a->demand < b->demand ? -1 : 1;
    if (!cr_equal(a->cost, b->cost))
        return cr_less(a->cost, b->cost) ? -1 : 1;
    if (a->edge != b->edge)
        return a->edge < b->edge ? -1 : 1;
    if (a->group != b->group)
        return a->group < b->group ? -1 : 1;
    return (a->line > b->line) - (a->line < b->line);
}

/* Kruskal's method on each demand's edges, so that a cycle is blamed on its dearest edge. */
static cr_status span_forests(cr_audit *audit)
{
    const cr_instance *instance = audit->run->model;
    CR_TRY(cr_sets_init(&audit->arena, &audit->sets, instance->graph.vertex_count));
    cr_listed *rows = audit->listed.at;
    cr_id next = 0;
    for (cr_id demand = 0; demand < instance->demands.count; demand++) {
        for (cr_id first = next; next < audit->listed.count && rows[next].demand == demand;
             next++) {
            cr_edge ends = instance->graph.edges[rows[next].edge];
            if (next > first && rows[next].edge == rows[next - 1].edge)
                rows[next].role = CR_LISTED_AGAIN;
            else if (!cr_sets_join(&audit->sets, ends.from, ends.to))
                rows[next].role = CR_LISTED_CHORD;
            else
                CR_PUSH(&audit->arena, audit->forests.items, next);
        }
        CR_TRY(cr_lists_close(&audit->arena, &audit->forests));
        cr_sets_undo(&audit->sets, 0);
    }
    return CR_OK;
}

static cr_status admit_rows(const cr_audit *audit, cr_error *error)
{
    const cr_route_file *file = audit->file;
    cr_id demands = audit->run->model->demands.count;
    if (file->rows.count > CR_MAX_ITEMS)
        return CR_FAIL(error, CR_LIMIT, "more than the limit of %u rows", CR_MAX_ITEMS);
    if (file->rows.count == 0 || file->has_groups || demands == 1)
        return CR_OK;
    if (demands == 0)
        return CR_FAIL(error, CR_BAD_INPUT, "the network has no groups for these edges to serve");
    return CR_FAIL(error, CR_BAD_INPUT,
                   "the network has %u different demands, and a list of pairs does not say which "
                   "of them an edge carries; give a CSV file with the columns group,from,to",
                   demands);
}

cr_status cr_audit_rows(cr_audit *audit, cr_error *error)
{
    row_reader reader = {.audit = audit, .instance = audit->run->model};
    const cr_graph *graph = &reader.instance->graph;
    CR_TRY(cr_locate(admit_rows(audit, error), audit->file->name, 0, error));
    CR_NEW_NONE(&audit->arena, reader.loop_at, graph->vertex_count);
    for (cr_id edge = 0; edge < graph->edge_count; edge++) {
        cr_id vertex = graph->edges[edge].from;
        if (vertex == graph->edges[edge].to)
            reader.loop_at[vertex] = cheaper(graph, reader.loop_at[vertex], edge);
    }
    CR_RESERVE(&audit->arena, audit->listed, audit->file->rows.count);
    const cr_route_row *rows = audit->file->rows.at;
    const cr_names *vertices = &reader.instance->vertex_names;
    bool titled = audit->file->may_start_with_titles &&
                  cr_names_find(vertices, rows->from) == CR_NONE &&
                  cr_names_find(vertices, rows->to) == CR_NONE;
    for (size_t i = titled; i < audit->file->rows.count; i++)
        CR_TRY(read_row(&reader, &rows[i]));
    qsort(audit->listed.at, audit->listed.count, sizeof *audit->listed.at, by_demand_and_cost);
    return span_forests(audit);
}
