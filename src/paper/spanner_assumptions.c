/* Tests the spanner's assumptions, and names the edge or vertex that breaks one. */
#include "paper/spanner_assumptions.h"

static cr_status require_equal_costs(cr_arena *arena, const cr_instance *instance, cr_error *error)
{
    const cr_graph *graph = &instance->graph;
    for (cr_id edge = 1; edge < graph->edge_count; edge++) {
        if (cr_equal(graph->cost[edge], graph->cost[0]))
            continue;
        char *first = cr_fraction_text(arena, (cr_fraction){graph->cost[0], graph->cost_scale});
        char *other = cr_fraction_text(arena, (cr_fraction){graph->cost[edge], graph->cost_scale});
        if (!first || !other)
            return CR_NO_MEMORY;
        return CR_FAIL(error, CR_BAD_INPUT,
                       "a group spanner needs equal edge costs, but edge 1 costs %s and edge %u "
                       "costs %s",
                       first, edge + 1, other);
    }
    return CR_OK;
}

/* By vertex: whether it is a terminal of a group with at least `least` terminals. */
static cr_status mark_terminals(cr_arena *arena, const cr_instance *instance, size_t least,
                                bool **marked)
{
    CR_NEW(arena, *marked, instance->graph.vertex_count);
    for (cr_id group = 0; group < instance->group_count; group++) {
        cr_ids terminals = cr_list(&instance->terminals, group);
        for (size_t i = 0; i < terminals.count && terminals.count >= least; i++)
            (*marked)[terminals.at[i]] = true;
    }
    return CR_OK;
}

static cr_status require_cover(cr_arena *arena, const cr_instance *instance, cr_error *error)
{
    bool *grouped;
    CR_TRY(mark_terminals(arena, instance, 1, &grouped));
    for (cr_id vertex = 0; vertex < instance->graph.vertex_count; vertex++)
        if (!grouped[vertex])
            return CR_FAIL(error, CR_BAD_INPUT,
                           "a group spanner needs every vertex to be a terminal, but \"%s\" is in "
                           "no group",
                           cr_name(&instance->vertex_names, vertex));
    return CR_OK;
}

cr_status cr_spanner_applies(const cr_instance *instance, cr_error *error)
{
    cr_arena arena = {0};
    cr_status status = require_equal_costs(&arena, instance, error);
    if (status == CR_OK)
        status = require_cover(&arena, instance, error);
    cr_arena_free(&arena);
    return status;
}

cr_status cr_spanner_size_is_bounded(const cr_instance *instance, cr_error *error)
{
    const cr_graph *graph = &instance->graph;
    cr_arena arena = {0};
    bool *partnered;
    cr_status status = mark_terminals(&arena, instance, 2, &partnered);
    for (cr_id vertex = 0; status == CR_OK && vertex < graph->vertex_count; vertex++)
        if (!partnered[vertex] && graph->first[vertex] < graph->first[vertex + 1])
            status = CR_FAIL(error, CR_BAD_INPUT,
                             "the paper's size of 14 needs every vertex to share a group with "
                             "another, but \"%s\" shares none",
                             cr_name(&instance->vertex_names, vertex));
    cr_arena_free(&arena);
    return status;
}
