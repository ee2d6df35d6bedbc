#include "solve/unshared.h"

#include "solve/trees.h"

/* The edges that may be listed: this many, and some for each edge of the graph and the routing. */
enum { FREE_EDGES = 2000000, EDGES_PER_EDGE = 8 };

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
                           cr_int *cost, bool *known)
{
    cr_trees *trees;
    cr_arena scratch = {0};
    cr_int total = CR_ZERO;
    uint64_t edges = (uint64_t)instance->graph.edge_count + routing->edges.items.count;
    *known = false;
    CR_TRY(cr_trees_new(instance, routing, &trees));
    cr_status status =
        add_trees(&scratch, instance, trees, FREE_EDGES + EDGES_PER_EDGE * edges, &total, known);
    *cost = cr_keep(arena, total);
    cr_trees_free(trees);
    cr_arena_free(&scratch);
    return status;
}
