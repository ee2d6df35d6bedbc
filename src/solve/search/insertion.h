/* Steiner vertex insertion: a vertex joins a tree if the cheapest tree with it costs less. */
#ifndef CR_SOLVE_SEARCH_INSERTION_H
#define CR_SOLVE_SEARCH_INSERTION_H

#include "solve/search/searcher.h"

/* One pass over the neighbours of the searcher's pruned forest, which may need pruning again. */
cr_status cr_insert_vertices(cr_searcher *searcher, cr_needs needs, bool *improved);

#endif
