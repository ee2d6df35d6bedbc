/* Which worst-case guarantee covers an instance. What is reported as proved never rests on it. */
#ifndef CR_PAPER_THEOREM_H
#define CR_PAPER_THEOREM_H

#include "model/instance.h"

typedef enum {
    CR_THEOREM_NONE,
    CR_THEOREM_DISJOINT, /* no demand inside another: Goemans-Williamson, by either laminar method
                          */
    CR_THEOREM_TOP_DOWN, /* other laminar demands: twice the longest chain, by top-down */
    CR_THEOREM_SPANNER   /* the paper's Theorem 9: 14 + 8 log g, by the spanner's routing */
} cr_theorem_kind;

typedef struct {
    cr_theorem_kind kind;
    const char *name;    /* "none", "goemans-williamson", "top-down" or "group-spanner" */
    uint64_t factor;     /* that method's cost is at most this times the optimum; 0 for none */
    char statement[256]; /* a phrase for the report; for none, why not */
} cr_theorem;

/* The theorem with the smallest factor. */
cr_status cr_theorem_find(const cr_instance *instance, cr_theorem *theorem);

#endif
