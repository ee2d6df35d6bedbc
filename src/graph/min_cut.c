/* Searching from the sink keeps the work local: sources are many, and the nearest one will do. */
#include "graph/min_cut.h"

cr_status cr_mincut_init(cr_arena *arena, const cr_graph *graph, cr_mincut *cut)
{
    *cut = (cr_mincut){.graph = graph};
    CR_NEW(arena, cut->residual, 2 * (size_t)graph->edge_count);
    CR_NEW(arena, cut->entering, 2 * (size_t)graph->edge_count);
    CR_NEW(arena, cut->source, graph->vertex_count);
    CR_NEW_NONE(arena, cut->level, graph->vertex_count);
    CR_NEW(arena, cut->next, graph->vertex_count);
    CR_NEW(arena, cut->path, graph->vertex_count);
    CR_NEW(arena, cut->reached, graph->vertex_count);
    for (cr_id vertex = 0; vertex < graph->vertex_count; vertex++)
        for (cr_id k = graph->first[vertex]; k < graph->first[vertex + 1]; k++)
            cut->entering[k] = cr_arc_into(graph, graph->arcs[k].edge, vertex);
    return CR_OK;
}

static void reach(cr_mincut *cut, cr_id vertex, cr_id level)
{
    cut->level[vertex] = level;
    cut->next[vertex] = cut->graph->first[vertex];
    cut->reached[cut->reached_count++] = vertex;
}

/* Labels vertices with their distance to the sink, as far as the nearest source, if there is one.
 */
static bool find_levels(cr_mincut *cut, cr_id sink, cr_int floor, size_t *first_source)
{
    const cr_graph *graph = cut->graph;
    for (size_t i = 0; i < cut->reached_count; i++)
        cut->level[cut->reached[i]] = CR_NONE;
    cut->reached_count = 0;
    reach(cut, sink, 0);
    for (size_t i = 0; i < cut->reached_count; i++) {
        cr_id vertex = cut->reached[i];
        if (cut->source[vertex]) {
            *first_source = i;
            return true;
        }
        cut->work += graph->first[vertex + 1] - graph->first[vertex];
        for (cr_id k = graph->first[vertex]; k < graph->first[vertex + 1]; k++)
            if (cr_less(floor, cut->residual[cut->entering[k]]) &&
                cut->level[graph->arcs[k].to] == CR_NONE)
                reach(cut, graph->arcs[k].to, cut->level[vertex] + 1);
    }
    return false;
}

/* The arc by which a path leaves the vertex. */
static cr_id way_on(const cr_mincut *cut, cr_id vertex)
{
    return cut->entering[cut->next[vertex]] ^ 1;
}

/* Fills the path, and returns the depth of its first vertex whose way on is now full. */
static size_t augment(cr_mincut *cut, cr_arena *arena, size_t depth, cr_int *wanted)
{
    cr_int amount = *wanted;
    for (size_t i = 0; i < depth; i++)
        amount = cr_min(amount, cut->residual[way_on(cut, cut->path[i])]);
    *wanted = cr_sub(arena, *wanted, amount);
    size_t full = depth;
    for (size_t i = depth; i-- > 0;) {
        cr_id arc = way_on(cut, cut->path[i]);
        cut->residual[arc] = cr_sub(arena, cut->residual[arc], amount);
        cut->residual[arc ^ 1] = cr_add(arena, cut->residual[arc ^ 1], amount);
        if (cr_is_zero(cut->residual[arc]))
            full = i;
    }
    cut->work += depth;
    return full;
}

/* Goes down the levels, so that no dead end is met until a path has been filled. */
static void drain_source(cr_mincut *cut, cr_arena *arena, cr_id source, cr_int floor,
                         cr_int *wanted)
{
    const cr_graph *graph = cut->graph;
    size_t depth = 0;
    cut->path[0] = source;
    while (!cr_is_zero(*wanted)) {
        cr_id vertex = cut->path[depth], k = cut->next[vertex];
        cut->work++;
        if (cut->level[vertex] == 0)
            depth = augment(cut, arena, depth, wanted);
        else if (k == graph->first[vertex + 1] && depth == 0)
            return;
        else if (k == graph->first[vertex + 1])
            cut->next[cut->path[--depth]]++;
        else if (cut->level[graph->arcs[k].to] == cut->level[vertex] - 1 &&
                 cr_less(floor, cut->residual[way_on(cut, vertex)]))
            cut->path[++depth] = graph->arcs[k].to;
        else
            cut->next[vertex]++;
    }
}

static void send_above(cr_mincut *cut, cr_arena *arena, cr_id sink, cr_int floor, cr_int *wanted)
{
    size_t first;
    while (!cr_is_zero(*wanted) && find_levels(cut, sink, floor, &first))
        for (size_t i = first; i < cut->reached_count; i++)
            if (cut->source[cut->reached[i]])
                drain_source(cut, arena, cut->reached[i], floor, wanted);
}

void cr_mincut_send(cr_mincut *cut, cr_arena *arena, cr_id sink, cr_int *wanted)
{
    if (!cr_is_zero(cut->thin))
        send_above(cut, arena, sink, cut->thin, wanted);
    send_above(cut, arena, sink, CR_ZERO, wanted);
}

size_t cr_mincut_arcs(const cr_mincut *cut, cr_id *arcs)
{
    const cr_graph *graph = cut->graph;
    size_t count = 0;
    for (size_t i = 0; i < cut->reached_count; i++)
        for (cr_id k = graph->first[cut->reached[i]]; k < graph->first[cut->reached[i] + 1]; k++)
            if (cut->level[graph->arcs[k].to] == CR_NONE)
                arcs[count++] = cut->entering[k];
    return count;
}
