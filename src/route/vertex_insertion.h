/* Steiner vertex insertion: a vertex joins a tree if the cheapest tree with it costs less. */
#ifndef CR_ROUTE_VERTEX_INSERTION_H
#define CR_ROUTE_VERTEX_INSERTION_H

#include "route/searcher.h"

/* One pass over the neighbours of the searcher's pruned forest, which may need pruning again. */
cr_status cr_insert_vertices(cr_searcher *searcher, cr_needs needs, bool *improved);

#endif
