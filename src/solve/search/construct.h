/* Builds a plan by routing demands one after another, each at its marginal cost. */
#ifndef CR_SOLVE_SEARCH_CONSTRUCT_H
#define CR_SOLVE_SEARCH_CONSTRUCT_H

#include "solve/search/searcher.h"

typedef enum { CR_HEAVIEST_FIRST, CR_LIGHTEST_FIRST, CR_ANY_ORDER } cr_order;

typedef struct {
    cr_order order;
    /*
     * A demand is routed with an earlier one, as one level, if it shares at least this part of that
     * one's weight. 0 keeps all apart.
     */
    double merge_share;
    bool moats;  /* grow moats even where shortest paths would do */
    bool hurry;  /* grow moats for a demand with many terminals */
    bool polish; /* improve each forest before the next one builds on it */
} cr_construction;

/* The plan must be empty. `done` is false if the work ran out. */
cr_status cr_construct(cr_searcher *searcher, cr_construction how, bool *done);

#endif
