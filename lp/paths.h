/* Dijkstra's method in floating point, from a set of sources that may grow between searches. */
#ifndef CR_LP_PATHS_H
#define CR_LP_PATHS_H

#include "model/graph.h"

typedef struct {
    double distance;
    cr_id vertex;
} cr_label;

typedef struct {
    cr_arena *arena;
    const cr_graph *graph;
    const double *length; /* by edge */
    double *distance;     /* by vertex */
    cr_id *way_back;      /* by vertex: the last edge of its path */
    cr_id_vector touched; /* the vertices that have a distance */
    CR_VECTOR(cr_label) heap;
    uint64_t work;
} cr_paths;

/* Borrows `length`. An edge's length may fall at any time once both its ends are sources. */
cr_status cr_paths_init(cr_arena *arena, const cr_graph *graph, const double *length,
                        cr_paths *paths);

cr_status cr_paths_add_source(cr_paths *paths, cr_id vertex);

/* Goes on to the nearest wanted vertex. One must be in reach that no earlier search has given. */
cr_status cr_paths_find(cr_paths *paths, const bool *wanted, cr_id *nearest);

/* Forgets all sources, in the time that it took to search from them. */
void cr_paths_clear(cr_paths *paths);

#endif
