/* Disjoint sets whose unions can be undone, in logarithmic time per operation. */
#ifndef CR_MODEL_SETS_H
#define CR_MODEL_SETS_H

#include "model/lists.h"

typedef struct {
    cr_id *above;  /* 1 + the parent; 0 for a root */
    cr_id *others; /* how many other elements hang below */
    cr_id *linked; /* the roots that lost a union, oldest first */
    size_t unions;
} cr_sets;

cr_status cr_sets_init(cr_arena *arena, cr_sets *sets, size_t count);

static inline cr_id cr_sets_find(const cr_sets *sets, cr_id element)
{
    while (sets->above[element])
        element = sets->above[element] - 1;
    return element;
}

/* Returns false if they were in one set already. */
bool cr_sets_join(cr_sets *sets, cr_id a, cr_id b);

/* Goes back to when sets->unions had this value. */
void cr_sets_undo(cr_sets *sets, size_t unions);

#endif
