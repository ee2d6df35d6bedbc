#include "route/unshared_cost.h"

#include "route/group_trees.h"

static cr_status add_trees(cr_arena *scratch, const cr_instance *instance, cr_trees *trees,
                           uint64_t allowed, cr_int *cost, bool *known)
{
    const cr_demands *demands = &instance->demands;
    uint64_t listed = 0;
    for (size_t g = 0; g < demands->groups.items.count; g++) {
        if (listed > allowed)
            return CR_OK;
        cr_id group = demands->groups.items.at[g];
        cr_ids edges;
        cr_int length = CR_ZERO;
        CR_TRY(cr_trees_get(trees, group, &edges));
        for (size_t i = 0; i < edges.count; i++)
            length = cr_add(scratch, length, instance->graph.cost[edges.at[i]]);
        *cost = cr_add(scratch, *cost,
                       cr_mul(scratch, length, demands->weight[demands->of_group[group]]));
        listed += edges.count;
    }
    *known = true;
    return CR_OK;
}

cr_status cr_unshared_cost(cr_arena *arena, const cr_instance *instance, const cr_routing *routing,
                           uint64_t allowed, cr_int *cost, bool *known)
{
    cr_trees *trees;
    cr_arena scratch = {0};
    cr_int total = CR_ZERO;
    *known = false;
    CR_TRY(cr_trees_new(instance, routing, &trees));
    cr_status status = add_trees(&scratch, instance, trees, allowed, &total, known);
    *cost = cr_keep(arena, total);
    cr_trees_free(trees);
    cr_arena_free(&scratch);
    return status;
}
