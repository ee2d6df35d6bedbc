/*
 * The packet sets that get a `forest` block, and how capacity may pass between them. Each class
 * gives its capacity to one set. A set may hand capacity on to a larger one, which fewer groups
 * demand, but whose packets must all travel together.
 */
#ifndef CR_BOUND_PACKET_SETS_H
#define CR_BOUND_PACKET_SETS_H

#include "graph/rounded_instance.h"
#include "model/column.h"

/* Every list is by set, and a set comes after its donors. */
typedef struct {
    cr_id count;
    cr_lists classes;
    cr_int_vector weights; /* of the classes that give it their capacity */
    cr_lists donors;       /* sets inside it */
    cr_lists takers;       /* the sets that have it as a donor, ascending */
    cr_id *home;           /* by class: the set that it gives its capacity to */
} cr_packet_sets;

/*
 * Demands that cross get at most `budget` classes and donors in all, or else each class stands
 * alone. Past `budget` laminar demands, those with few terminals of their own are left out.
 */
cr_status cr_packet_sets_plan(cr_arena *arena, const cr_rounded *rounded, size_t budget,
                              cr_packet_sets *sets);

#endif
