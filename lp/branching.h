/* Branch and cut: searches for the cheapest routing below a solved relaxation. */
#ifndef CR_LP_BRANCHING_H
#define CR_LP_BRANCHING_H

#include "lp/relaxation.h"
#include "lp/rounding.h"

typedef struct {
    bool (*satisfied)(void *context); /* asked at each node; true ends the search early */
    void *context;

    bool complete; /* no routing is cheaper than the incumbent, by GLPK's arithmetic */
    uint64_t nodes;
} cr_tree_search;

/* The relaxation must be of the directed model. Afterwards it is good only for freeing. */
cr_status cr_branch_and_cut(cr_relaxation *lp, cr_incumbent *best, cr_tree_search *search);

#endif
