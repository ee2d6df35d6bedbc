/* Laminar demands as a forest, and the edges that a demand inherits from those around it. */
#ifndef CR_PAPER_DEMAND_FOREST_H
#define CR_PAPER_DEMAND_FOREST_H

#include "model/column.h"
#include "model/instance.h"
#include "model/sets.h"

typedef struct {
    cr_lists children; /* the one with the most demands inside comes last */
    cr_id *size;       /* a demand and those inside it are `size` ids in a row */
} cr_demand_forest;

cr_status cr_demand_forest_build(cr_arena *arena, const cr_demands *demands,
                                 cr_demand_forest *nesting);

/* The child that comes last, or CR_NONE. */
static inline cr_id cr_heavy_child(const cr_demand_forest *nesting, cr_id demand)
{
    cr_ids children = cr_list(&nesting->children, demand);
    return children.count ? children.at[children.count - 1] : CR_NONE;
}

typedef struct {
    cr_id demand;
    size_t unions_before;
} cr_ancestor;

/* The edges of the demands around one demand. In preorder, each is added and removed once. */
typedef struct {
    const cr_instance *instance;
    const cr_demand_forest *nesting;
    const cr_ids *routes; /* by demand; no edge may be in two nested ones */
    cr_sets joined;
    cr_int *paid; /* by edge: its cost if it is inherited, else 0 */
    cr_id_vector inherited;
    CR_VECTOR(cr_ancestor) path;
    cr_id_vector missing;
} cr_ancestors;

/* `paid` gets `slots` entries, which is at least one for each edge. */
cr_status cr_ancestors_init(cr_arena *arena, const cr_instance *instance,
                            const cr_demand_forest *nesting, const cr_ids *routes, cr_id slots,
                            cr_ancestors *ancestors);

/* Moves to a demand. The routes of all those around it must be final. */
cr_status cr_ancestors_move(cr_arena *arena, cr_ancestors *ancestors, cr_id demand);

#endif
