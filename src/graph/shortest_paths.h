/* The labels and the queue of Dijkstra's algorithm, emptied in constant time. */
#ifndef CR_GRAPH_SHORTEST_PATHS_H
#define CR_GRAPH_SHORTEST_PATHS_H

#include "model/graph.h"

typedef struct {
    double distance;
    cr_id via;    /* the last edge of the path; CR_NONE at a source */
    cr_id origin; /* the caller's name for the source */
    cr_id slot;   /* in the queue, or CR_NONE */
    uint32_t stamp;
} cr_label;

typedef struct {
    double distance;
    cr_id vertex;
} cr_waiting;

typedef struct {
    cr_label *labels;
    cr_waiting *queue; /* a heap with four children to a node */
    cr_id waiting, range;
    uint32_t now;
} cr_frontier;

cr_status cr_frontier_init(cr_arena *arena, cr_frontier *frontier, cr_id range);
void cr_frontier_clear(cr_frontier *frontier);

/* Labels the vertex and queues it, even if it has left the queue. A distance may only fall. */
void cr_frontier_set(cr_frontier *frontier, cr_id vertex, double distance, cr_id via, cr_id origin);

/* Takes the nearest vertex from a queue that is not empty. */
cr_id cr_frontier_pop(cr_frontier *frontier);

/* NULL if the vertex has not been reached. */
static inline cr_label *cr_frontier_label(const cr_frontier *frontier, cr_id vertex)
{
    cr_label *label = &frontier->labels[vertex];
    return label->stamp == frontier->now ? label : NULL;
}

static inline void cr_frontier_relax(cr_frontier *frontier, cr_id vertex, double distance,
                                     cr_id via, cr_id origin)
{
    const cr_label *label = &frontier->labels[vertex];
    if (label->stamp != frontier->now || distance < label->distance)
        cr_frontier_set(frontier, vertex, distance, via, origin);
}

/* Labels a new source without queueing it, for a caller that scans it at once. */
static inline void cr_frontier_plant(cr_frontier *frontier, cr_id vertex, cr_id origin)
{
    frontier->labels[vertex] = (cr_label){0, CR_NONE, origin, CR_NONE, frontier->now};
}

static inline double cr_frontier_nearest(const cr_frontier *frontier)
{
    return frontier->queue[0].distance;
}

/*
 * As cr_frontier_pop, for a frontier over the graph's vertices. It starts to load what the next few
 * steps will read, since on a large graph they jump about in memory.
 */
static inline cr_id cr_frontier_advance(cr_frontier *frontier, const cr_graph *graph)
{
    cr_id vertex = cr_frontier_pop(frontier);
    if (frontier->waiting < 4096)
        return vertex;
    for (cr_id slot = 1; slot <= 4; slot++)
        __builtin_prefetch(&graph->first[frontier->queue[slot].vertex]);
    __builtin_prefetch(&frontier->labels[frontier->queue[0].vertex]);
    __builtin_prefetch(&graph->arcs[graph->first[frontier->queue[0].vertex]]);
    for (cr_id a = graph->first[vertex]; a < graph->first[vertex + 1]; a++)
        __builtin_prefetch(&frontier->labels[graph->arcs[a].to]);
    return vertex;
}

#endif
