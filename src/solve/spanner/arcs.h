/* The directions of Algorithm 2's first-phase edges, kept so that no vertex has three arcs out. */
#ifndef CR_SOLVE_SPANNER_ARCS_H
#define CR_SOLVE_SPANNER_ARCS_H

#include "model/graph.h"

typedef struct {
    const cr_graph *graph;
    cr_id (*out)[2]; /* by vertex: the edges directed away from it, then CR_NONE */
    size_t flips;    /* paths reversed so far */
    cr_id *via;      /* by vertex: the arc by which a search came; CR_NONE between searches */
    cr_id *queue;
} cr_arcs;

cr_status cr_arcs_init(cr_arena *arena, const cr_graph *graph, cr_arcs *arcs);

/*
 * Adds `edge`, directed away from `tail`, if a directed path of at most `reach` arcs leads from
 * there to a vertex with room for one more. That path is reversed, which moves the room to `tail`.
 */
bool cr_arcs_add(cr_arcs *arcs, cr_id tail, cr_id edge, cr_id reach);

#endif
