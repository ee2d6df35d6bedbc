/*
 * Wong's dual ascent for one tree, directed away from a root. The set of vertices that reach a
 * terminal by saturated arcs is a cut, and its value rises until another arc into it is saturated.
 * The terminal rests once its set reaches the root or a terminal that is still active.
 */
#ifndef CR_SOLVE_SEARCH_WONG_H
#define CR_SOLVE_SEARCH_WONG_H

#include "solve/search/chains.h"
#include "solve/search/searcher.h"

/* Capacities and the optimum stay below this, so that doubles hold all sums exactly. */
#define CR_CAPACITY_BITS 51

/* Work space for one graph and one thread. */
typedef struct {
    cr_searcher *searcher;
    int64_t *slack;  /* by arc of the graph, for the direction towards the vertex that lists it */
    cr_id *guide;    /* by vertex: the edge above it in the guiding tree, or CR_NONE */
    uint64_t *taken; /* by vertex */
} cr_wong;

cr_status cr_wong_init(cr_arena *arena, cr_wong *wong, cr_searcher *searcher);

typedef struct {
    cr_block_heading heading;
    cr_ids terminals; /* connected in the graph; the root is one of them */
    cr_ids guide;     /* edges of a good routing, or none. Cuts that it enters once go first */
    double patience;  /* a cut rises until it has this many times the arcs of the smallest */
    int64_t *spare;   /* by edge: its capacity, which is lowered by the load */
    bool *saturated;  /* by edge, or NULL: set where saturated arcs lead from the root */
} cr_ascent_task;

/* Adds blocks to the dual and their worth to `value`. If work runs out they are valid all the same.
 */
cr_status cr_wong_ascend(cr_wong *wong, const cr_ascent_task *task, cr_dual *dual, int64_t *value);

#endif
