/* Laminar demands as a forest, and the edges that a demand inherits from those around it. */
#ifndef CR_SOLVE_HIERARCHY_H
#define CR_SOLVE_HIERARCHY_H

#include "model/column.h"
#include "model/instance.h"
#include "model/sets.h"

typedef struct {
    cr_lists children; /* the one with the most demands inside comes last */
    cr_id *size;       /* a demand and those inside it are `size` ids in a row */
} cr_hierarchy;

cr_status cr_hierarchy_build(cr_arena *arena, const cr_demands *demands, cr_hierarchy *hierarchy);

/* The child that comes last, or CR_NONE. */
static inline cr_id cr_heavy_child(const cr_hierarchy *hierarchy, cr_id demand)
{
    cr_ids children = cr_list(&hierarchy->children, demand);
    return children.count ? children.at[children.count - 1] : CR_NONE;
}

typedef struct {
    cr_id demand;
    size_t unions_before;
} cr_heir;

/* The edges of the demands around one demand. In preorder, each is added and removed once. */
typedef struct {
    const cr_instance *instance;
    const cr_hierarchy *hierarchy;
    const cr_ids *routes; /* by demand; no edge may be in two nested ones */
    cr_sets joined;
    cr_int *paid; /* by edge: its cost if it is inherited, else 0 */
    CR_VECTOR(cr_heir) path;
    cr_id_vector missing;
} cr_heritage;

cr_status cr_heritage_init(cr_arena *arena, const cr_instance *instance,
                           const cr_hierarchy *hierarchy, const cr_ids *routes,
                           cr_heritage *heritage);

/* Moves to a demand. The routes of all those around it must be final. */
cr_status cr_heritage_move(cr_arena *arena, cr_heritage *heritage, cr_id demand);

#endif
