#include "paper/demand_forest.h"

cr_status cr_demand_forest_build(cr_arena *arena, const cr_demands *demands,
                                 cr_demand_forest *nesting)
{
    cr_lists *children = &nesting->children;
    CR_NEW(arena, nesting->size, demands->count);
    CR_TRY(cr_lists_bucket(arena, (cr_ids){demands->parent, demands->count}, demands->count,
                           children));
    cr_id *size = nesting->size;
    for (cr_id demand = demands->count; demand-- > 0;) {
        size_t count = cr_list(children, demand).count;
        cr_id *child = children->items.at + (children->ends.at[demand] - count);
        size[demand] = 1;
        for (size_t i = 0; i < count; i++) {
            size[demand] += size[child[i]];
            if (i > 0 && size[child[i - 1]] > size[child[i]]) {
                cr_id lighter = child[i];
                child[i] = child[i - 1];
                child[i - 1] = lighter;
            }
        }
    }
    return CR_OK;
}

cr_status cr_ancestors_init(cr_arena *arena, const cr_instance *instance,
                            const cr_demand_forest *nesting, const cr_ids *routes, cr_id slots,
                            cr_ancestors *ancestors)
{
    *ancestors = (cr_ancestors){.instance = instance, .nesting = nesting, .routes = routes};
    CR_NEW(arena, ancestors->paid, slots);
    return cr_sets_init(arena, &ancestors->joined, instance->graph.vertex_count);
}

static cr_status inherit(cr_arena *arena, cr_ancestors *ancestors, cr_id demand)
{
    const cr_graph *graph = &ancestors->instance->graph;
    cr_ids route = ancestors->routes[demand];
    CR_PUSH(arena, ancestors->path, (cr_ancestor){demand, ancestors->joined.unions});
    for (size_t i = 0; i < route.count; i++) {
        cr_id edge = route.at[i];
        cr_sets_join(&ancestors->joined, graph->edges[edge].from, graph->edges[edge].to);
        ancestors->paid[edge] = graph->cost[edge];
        CR_PUSH(arena, ancestors->inherited, edge);
    }
    return CR_OK;
}

cr_status cr_ancestors_move(cr_arena *arena, cr_ancestors *ancestors, cr_id demand)
{
    cr_id shared = CR_NONE;
    while (ancestors->path.count > 0 && shared == CR_NONE) {
        cr_ancestor last = ancestors->path.at[ancestors->path.count - 1];
        if (last.demand < demand && demand - last.demand < ancestors->nesting->size[last.demand]) {
            shared = last.demand;
            continue;
        }
        cr_ids route = ancestors->routes[last.demand];
        for (size_t i = 0; i < route.count; i++)
            ancestors->paid[route.at[i]] = CR_ZERO;
        cr_sets_undo(&ancestors->joined, last.unions_before);
        ancestors->inherited.count -= route.count;
        ancestors->path.count--;
    }
    const cr_id *parent = ancestors->instance->demands.parent;
    for (cr_id outer = parent[demand]; outer != shared; outer = parent[outer])
        CR_PUSH(arena, ancestors->missing, outer);
    while (ancestors->missing.count > 0)
        CR_TRY(inherit(arena, ancestors, ancestors->missing.at[--ancestors->missing.count]));
    return CR_OK;
}
