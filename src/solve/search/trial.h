/* One independent try at a better routing: a starting point, then local search from it. */
#ifndef CR_SOLVE_SEARCH_TRIAL_H
#define CR_SOLVE_SEARCH_TRIAL_H

#include "solve/search/searcher.h"

typedef enum {
    CR_TRIAL_IMPROVE,   /* the first parent as it is */
    CR_TRIAL_GREEDY,    /* heaviest demand first */
    CR_TRIAL_MERGED,    /* heaviest first, and demands of similar weight as one level */
    CR_TRIAL_PERTURBED, /* any order, and lengths changed at random */
    CR_TRIAL_SATURATED, /* keeping to the saturated edges */
    CR_TRIAL_COMBINED   /* keeping to the edges of two parents */
} cr_trial_kind;

typedef struct {
    cr_trial_kind kind;
    const cr_routing *parents[2];
    const bool *saturated; /* by edge */
    const bool *promising; /* by edge, or NULL for all: where ruin and repair may go */
    uint64_t moves;        /* of ruin and repair */
} cr_trial;

/* `routing` starts as {0}. `done` is false if the work ran out before there was one. */
cr_status cr_trial_run(cr_searcher *searcher, const cr_trial *trial, cr_routing *routing,
                       bool *done);

/* A phrase for the report. */
const char *cr_trial_name(cr_trial_kind kind);

#endif
