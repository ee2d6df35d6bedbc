/*
 * Walks are found by breadth-first search from both ends, always widening the smaller frontier. A
 * ball of radius 2 log g can hold most of an expander; two balls that just meet hold about the
 * square root of that.
 */
#include "paper/spanner_subgraph.h"

enum { UNSEEN, FROM_START, FROM_TARGETS };

/* One end of the search. Its first `seeds` vertices are where it starts. */
typedef struct {
    cr_id *queue;
    size_t seeds, frontier, count; /* the frontier is queue[frontier] up to queue[count] */
    unsigned char mark;
} search_end;

struct cr_subgraph {
    const cr_graph *graph;
    bool *has;    /* by edge */
    cr_id *end;   /* by vertex */
    cr_arc *arcs; /* laid out as the graph's, with room to spare after each vertex's */

    unsigned char *marks; /* by vertex; between searches, only targets are marked */
    cr_id *via;           /* by vertex: the edge that reached it; CR_NONE for a seed */
    search_end start, targets;
};

cr_status cr_subgraph_new(cr_arena *arena, const cr_graph *graph, cr_subgraph **subgraph)
{
    cr_subgraph *made;
    CR_NEW(arena, made, 1);
    CR_NEW(arena, made->has, graph->edge_count);
    CR_NEW(arena, made->end, graph->vertex_count);
    CR_NEW(arena, made->arcs, graph->first[graph->vertex_count]);
    CR_NEW(arena, made->marks, graph->vertex_count);
    CR_NEW(arena, made->via, graph->vertex_count);
    CR_NEW(arena, made->start.queue, graph->vertex_count);
    CR_NEW(arena, made->targets.queue, graph->vertex_count);
    for (cr_id vertex = 0; vertex < graph->vertex_count; vertex++)
        made->end[vertex] = graph->first[vertex];
    made->graph = graph;
    made->start.mark = FROM_START;
    made->targets.mark = FROM_TARGETS;
    *subgraph = made;
    return CR_OK;
}

bool cr_subgraph_has(const cr_subgraph *subgraph, cr_id edge)
{
    return subgraph->has[edge];
}

void cr_subgraph_add(cr_subgraph *subgraph, cr_id edge)
{
    cr_edge ends = subgraph->graph->edges[edge];
    subgraph->has[edge] = true;
    subgraph->arcs[subgraph->end[ends.from]++] = (cr_arc){ends.to, edge};
    subgraph->arcs[subgraph->end[ends.to]++] = (cr_arc){ends.from, edge};
}

cr_adjacency cr_subgraph_adjacency(const cr_subgraph *subgraph)
{
    return (cr_adjacency){subgraph->graph->first, subgraph->end, subgraph->arcs};
}

static void reach(cr_subgraph *subgraph, search_end *side, cr_id vertex, cr_id via)
{
    subgraph->marks[vertex] = side->mark;
    subgraph->via[vertex] = via;
    side->queue[side->count++] = vertex;
}

/* Forgets all that this end has reached beyond its seeds. */
static void retreat(cr_subgraph *subgraph, search_end *side)
{
    while (side->count > side->seeds)
        subgraph->marks[side->queue[--side->count]] = UNSEEN;
    side->frontier = 0;
}

void cr_subgraph_add_target(cr_subgraph *subgraph, cr_id vertex)
{
    reach(subgraph, &subgraph->targets, vertex, CR_NONE);
    subgraph->targets.seeds++;
}

bool cr_subgraph_is_target(const cr_subgraph *subgraph, cr_id vertex)
{
    return subgraph->marks[vertex] == FROM_TARGETS;
}

void cr_subgraph_clear_targets(cr_subgraph *subgraph)
{
    subgraph->targets.seeds = 0;
    retreat(subgraph, &subgraph->targets);
}

/* Moves the frontier out by one. Returns an edge that meets the other end, or CR_NONE. */
static cr_id widen(cr_subgraph *subgraph, search_end *side)
{
    for (size_t end = side->count; side->frontier < end; side->frontier++) {
        cr_id vertex = side->queue[side->frontier];
        for (cr_id i = subgraph->graph->first[vertex]; i < subgraph->end[vertex]; i++) {
            cr_arc arc = subgraph->arcs[i];
            if (subgraph->marks[arc.to] == UNSEEN)
                reach(subgraph, side, arc.to, arc.edge);
            else if (subgraph->marks[arc.to] != side->mark)
                return arc.edge;
        }
    }
    return CR_NONE;
}

static void append_way_back(const cr_subgraph *subgraph, cr_id vertex, cr_walk *walk)
{
    while (subgraph->via[vertex] != CR_NONE) {
        walk->edges[walk->count++] = subgraph->via[vertex];
        vertex = cr_other_end(subgraph->graph, subgraph->via[vertex], vertex);
    }
}

static void trace(const cr_subgraph *subgraph, cr_id meeting, cr_walk *walk)
{
    cr_edge ends = subgraph->graph->edges[meeting];
    cr_id near = subgraph->marks[ends.from] == FROM_START ? ends.from : ends.to;
    cr_walk back = {.count = 0};
    append_way_back(subgraph, near, &back);
    walk->count = 0;
    while (back.count > 0)
        walk->edges[walk->count++] = back.edges[--back.count];
    walk->edges[walk->count++] = meeting;
    append_way_back(subgraph, cr_other_end(subgraph->graph, meeting, near), walk);
}

bool cr_subgraph_walk(cr_subgraph *subgraph, cr_id from, cr_id limit, cr_walk *walk)
{
    search_end *start = &subgraph->start, *targets = &subgraph->targets;
    cr_id meeting = CR_NONE;
    reach(subgraph, start, from, CR_NONE);
    for (cr_id length = 0; length < limit && meeting == CR_NONE; length++) {
        bool from_start = start->count - start->frontier <= targets->count - targets->frontier;
        meeting = widen(subgraph, from_start ? start : targets);
    }
    if (meeting != CR_NONE)
        trace(subgraph, meeting, walk);
    retreat(subgraph, start);
    retreat(subgraph, targets);
    return meeting != CR_NONE;
}
