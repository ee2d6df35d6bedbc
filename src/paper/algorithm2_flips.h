/* The directions of Algorithm 2's first-phase edges, kept so that no vertex has three arcs out. */
#ifndef CR_PAPER_ALGORITHM2_FLIPS_H
#define CR_PAPER_ALGORITHM2_FLIPS_H

#include "model/graph.h"

typedef struct {
    const cr_graph *graph;
    cr_id (*out)[2]; /* by vertex: the edges directed away from it, then CR_NONE */
    size_t flips;    /* paths reversed so far */
    cr_id *via;      /* by vertex: the arc by which a search came; CR_NONE between searches */
    cr_id *queue;
} cr_orientation;

cr_status cr_orientation_init(cr_arena *arena, const cr_graph *graph, cr_orientation *arcs);

/*
 * Adds `edge`, directed away from `tail`, if a directed path of at most `reach` arcs leads from
 * there to a vertex with room for one more. That path is reversed, which moves the room to `tail`.
 */
bool cr_orientation_add(cr_orientation *arcs, cr_id tail, cr_id edge, cr_id reach);

#endif
