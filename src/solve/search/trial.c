#include "solve/search/trial.h"

#include "solve/search/construct.h"
#include "solve/search/descent.h"
#include "solve/search/reroute.h"

const char *cr_trial_name(cr_trial_kind kind)
{
    switch (kind) {
    case CR_TRIAL_GREEDY:
    case CR_TRIAL_PERTURBED:
        return "shortest-path insertion and local search";
    case CR_TRIAL_MERGED:
        return "merged levels and local search";
    case CR_TRIAL_SATURATED:
        return "saturated arcs and local search";
    case CR_TRIAL_COMBINED:
        return "recombination and local search";
    default:
        return "local search";
    }
}

/* Changes each edge by itself, or all edges of a vertex together, which favours Steiner vertices.
 */
static cr_status perturb(cr_arena *scratch, cr_searcher *searcher, double *factor)
{
    const cr_graph *graph = searcher->graph;
    double strength = 0.2 + 1.5 * cr_searcher_fraction(searcher), *at_vertex;
    if (cr_searcher_draw(searcher, 2)) {
        for (cr_id edge = 0; edge < graph->edge_count; edge++)
            factor[edge] = 1 + strength * cr_searcher_fraction(searcher);
        return CR_OK;
    }
    CR_NEW(scratch, at_vertex, graph->vertex_count);
    for (cr_id vertex = 0; vertex < graph->vertex_count; vertex++)
        at_vertex[vertex] = 1 + strength * cr_searcher_fraction(searcher);
    for (cr_id edge = 0; edge < graph->edge_count; edge++)
        factor[edge] = at_vertex[graph->edges[edge].from] + at_vertex[graph->edges[edge].to];
    return CR_OK;
}

/* Edges of both parents become nearly free, and those of one cheap. */
static void favour_parents(cr_searcher *searcher, const cr_trial *trial, double *factor)
{
    cr_ids second = CR_IDS(trial->parents[1]->edges.items);
    cr_ids first = CR_IDS(trial->parents[0]->edges.items);
    for (cr_id edge = 0; edge < searcher->graph->edge_count; edge++)
        factor[edge] = 1;
    for (size_t i = 0; i < first.count; i++)
        factor[first.at[i]] = 0.2 + 0.2 * cr_searcher_fraction(searcher);
    cr_mark_only(&searcher->edges, first);
    for (size_t i = 0; i < second.count; i++)
        factor[second.at[i]] = cr_marked(&searcher->edges, second.at[i])
                                   ? 0.05
                                   : 0.2 + 0.2 * cr_searcher_fraction(searcher);
}

/* Gives the plan lengths that lead a construction where the trial wants it. */
static cr_status steer(cr_arena *scratch, cr_searcher *searcher, const cr_trial *trial)
{
    cr_id edge_count = searcher->graph->edge_count;
    double *length;
    CR_NEW(scratch, length, edge_count);
    if (trial->kind == CR_TRIAL_COMBINED)
        favour_parents(searcher, trial, length);
    else if (trial->kind == CR_TRIAL_SATURATED)
        for (cr_id edge = 0; edge < edge_count; edge++)
            length[edge] = trial->saturated[edge] ? 1 + 0.1 * cr_searcher_fraction(searcher) : 4;
    else
        CR_TRY(perturb(scratch, searcher, length));
    for (cr_id edge = 0; edge < edge_count; edge++)
        length[edge] *= searcher->terrain->length[edge];
    searcher->meter.work += edge_count;
    searcher->plan.length = length;
    return CR_OK;
}

static cr_construction choose_construction(cr_searcher *searcher, cr_trial_kind kind)
{
    cr_construction how = {.order = CR_HEAVIEST_FIRST, .polish = true};
    if (kind == CR_TRIAL_GREEDY)
        return how;
    if (kind == CR_TRIAL_MERGED || cr_searcher_draw(searcher, 2))
        how.merge_share = 1.0 / (2 << cr_searcher_draw(searcher, 4));
    else if (kind == CR_TRIAL_PERTURBED)
        how.order = cr_searcher_draw(searcher, 3) ? CR_ANY_ORDER : CR_LIGHTEST_FIRST;
    how.moats = kind == CR_TRIAL_PERTURBED && cr_searcher_draw(searcher, 4) == 0;
    return how;
}

static cr_status begin(cr_searcher *searcher, const cr_trial *trial, bool *done)
{
    cr_plan_clear(&searcher->plan);
    if (trial->kind == CR_TRIAL_IMPROVE)
        return cr_searcher_import(searcher, trial->parents[0], done);
    cr_arena scratch = {0};
    bool steered = trial->kind != CR_TRIAL_GREEDY && trial->kind != CR_TRIAL_MERGED;
    cr_status status = steered ? steer(&scratch, searcher, trial) : CR_OK;
    if (status == CR_OK)
        status = cr_construct(searcher, choose_construction(searcher, trial->kind), done);
    searcher->plan.length = searcher->terrain->length;
    cr_arena_free(&scratch);
    return status;
}

/* The graph with arcs only for promising edges and those of the plan. */
static cr_status narrow(cr_arena *scratch, cr_searcher *searcher, const bool *promising,
                        cr_graph *view)
{
    const cr_graph *graph = searcher->graph;
    cr_ids routed = CR_IDS(searcher->terrain->routed);
    cr_marks_clear(&searcher->edges);
    for (size_t d = 0; d < routed.count; d++)
        for (size_t i = 0; i < searcher->plan.forests[routed.at[d]].count; i++)
            cr_mark(&searcher->edges, searcher->plan.forests[routed.at[d]].at[i]);
    *view = *graph;
    CR_NEW(scratch, view->first, (size_t)graph->vertex_count + 1);
    CR_NEW(scratch, view->arcs, graph->first[graph->vertex_count]);
    for (cr_id vertex = 0, kept = 0; vertex < graph->vertex_count; vertex++) {
        for (cr_id a = graph->first[vertex]; a < graph->first[vertex + 1]; a++)
            if (promising[graph->arcs[a].edge] || cr_marked(&searcher->edges, graph->arcs[a].edge))
                view->arcs[kept++] = graph->arcs[a];
        view->first[vertex + 1] = kept;
    }
    searcher->meter.work += graph->edge_count;
    return CR_OK;
}

static cr_status reroute(cr_searcher *searcher, const cr_trial *trial)
{
    cr_arena scratch = {0};
    const cr_graph *graph = searcher->graph;
    cr_graph view = *graph;
    cr_status status =
        trial->promising ? narrow(&scratch, searcher, trial->promising, &view) : CR_OK;
    searcher->graph = &view;
    if (status == CR_OK)
        status = cr_reroute(searcher, trial->moves, 0.3 * cr_searcher_fraction(searcher));
    searcher->graph = graph;
    cr_arena_free(&scratch);
    return status;
}

cr_status cr_trial_run(cr_searcher *searcher, const cr_trial *trial, cr_routing *routing,
                       bool *done)
{
    CR_TRY(begin(searcher, trial, done));
    if (!*done)
        return CR_OK;
    CR_TRY(cr_descend(searcher));
    if (trial->moves > 0) {
        CR_TRY(reroute(searcher, trial));
        CR_TRY(cr_descend(searcher));
    }
    return cr_plan_export(&searcher->plan, routing);
}
