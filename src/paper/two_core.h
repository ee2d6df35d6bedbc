/* A graph cut into its core, where routes have a choice, and the trees that hang from the core. */
#ifndef CR_PAPER_TWO_CORE_H
#define CR_PAPER_TWO_CORE_H

#include "paper/spanner_subgraph.h"

/* A component with no cycle has one vertex in the core. */
typedef struct {
    cr_adjacency adjacency; /* the edges between vertices of the core */
    cr_arc *inward;         /* by vertex: the step towards the core, or to CR_NONE from within it */
} cr_core;

cr_status cr_core_find(cr_arena *arena, cr_id vertex_count, cr_adjacency whole, cr_core *core);

#endif
