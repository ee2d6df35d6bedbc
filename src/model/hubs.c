#include "model/hubs.h"

#include <stdlib.h>

/* A hub's plain arcs lead to vertices of high degree, and a graph has few of those. */
enum { LEAST_DEGREE = 32, TIMES_TIP_DEGREE = 4, LEAST_PASSES = 8 };

typedef struct {
    cr_int cost;
    cr_arc arc;
} spoke;

static int cheaper_first(const void *left, const void *right)
{
    const spoke *a = left, *b = right;
    if (cr_equal(a->cost, b->cost))
        return (a->arc.edge > b->arc.edge) - (a->arc.edge < b->arc.edge);
    return cr_less(a->cost, b->cost) ? -1 : 1;
}

static size_t degree(const cr_graph *graph, cr_id vertex)
{
    return graph->first[vertex + 1] - graph->first[vertex];
}

static bool is_spoke(const cr_graph *graph, cr_id vertex, cr_arc arc)
{
    return degree(graph, vertex) > TIMES_TIP_DEGREE * degree(graph, arc.to);
}

/* Spokes slow every pass a little, so all visits to a hub's arcs must outweigh one to the graph. */
static bool is_hub(const cr_graph *graph, cr_id vertex, size_t passes)
{
    if (degree(graph, vertex) < LEAST_DEGREE ||
        degree(graph, vertex) < graph->first[graph->vertex_count] / 2 / passes)
        return false;
    for (cr_id a = graph->first[vertex]; a < graph->first[vertex + 1]; a++)
        if (is_spoke(graph, vertex, graph->arcs[a]))
            return true;
    return false;
}

static cr_status add_hub(cr_arena *arena, const cr_graph *graph, cr_id vertex, cr_hubs *hubs)
{
    cr_id hub = hubs->count++, *first = &hubs->first[2 * (size_t)hub], next = first[0];
    spoke *spokes;
    size_t count = 0;
    CR_NEW(arena, spokes, degree(graph, vertex));
    hubs->of_vertex[vertex] = hub;
    for (cr_id a = graph->first[vertex]; a < graph->first[vertex + 1]; a++) {
        cr_arc arc = graph->arcs[a];
        if (is_spoke(graph, vertex, arc))
            spokes[count++] = (spoke){graph->cost[arc.edge], arc};
        else
            hubs->arcs[next++] = arc;
    }
    qsort(spokes, count, sizeof *spokes, cheaper_first);
    first[1] = next;
    for (size_t i = 0; i < count; i++) {
        hubs->arcs[next++] = spokes[i].arc;
        hubs->of_edge[spokes[i].arc.edge] = hub;
    }
    first[2] = next;
    cr_release(arena, spokes);
    return CR_OK;
}

cr_status cr_hubs_find(cr_arena *arena, const cr_graph *graph, size_t passes, cr_hubs *hubs)
{
    cr_id_vector found = {0};
    size_t arcs = 0;
    *hubs = (cr_hubs){0};
    for (cr_id vertex = 0; passes >= LEAST_PASSES && vertex < graph->vertex_count; vertex++) {
        if (is_hub(graph, vertex, passes)) {
            CR_PUSH(arena, found, vertex);
            arcs += degree(graph, vertex);
        }
    }
    if (found.count == 0)
        return CR_OK;
    CR_NEW_NONE(arena, hubs->of_vertex, graph->vertex_count);
    CR_NEW_NONE(arena, hubs->of_edge, graph->edge_count);
    CR_NEW(arena, hubs->first, 2 * found.count + 1);
    CR_NEW(arena, hubs->arcs, arcs);
    for (size_t i = 0; i < found.count; i++)
        CR_TRY(add_hub(arena, graph, found.at[i], hubs));
    return CR_OK;
}
