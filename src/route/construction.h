/* Builds a solution by routing demands one after another, each at its marginal cost. */
#ifndef CR_ROUTE_CONSTRUCTION_H
#define CR_ROUTE_CONSTRUCTION_H

#include "route/searcher.h"

typedef struct {
    bool shuffled; /* otherwise the heaviest demand goes first */
    bool hurry;    /* grow moats for a demand with many terminals */
    bool polish;   /* improve each forest, at the steered lengths, before the next builds on it */

    /* NULL, or called before each demand is routed, to set the solution's lengths for it. */
    void (*steer)(void *context, cr_searcher *searcher, cr_id demand);
    void *context;
} cr_construction;

/* Replaces the solution. `done` is false if the work ran out. */
cr_status cr_construct(cr_searcher *searcher, cr_construction how, bool *done);

#endif
