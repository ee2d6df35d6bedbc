#include "solve/hierarchy.h"

cr_status cr_hierarchy_build(cr_arena *arena, const cr_demands *demands, cr_hierarchy *hierarchy)
{
    cr_lists *children = &hierarchy->children;
    CR_NEW(arena, hierarchy->size, demands->count);
    CR_TRY(cr_lists_bucket(arena, (cr_ids){demands->parent, demands->count}, demands->count,
                           children));
    cr_id *size = hierarchy->size;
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

cr_status cr_heritage_init(cr_arena *arena, const cr_instance *instance,
                           const cr_hierarchy *hierarchy, const cr_ids *routes,
                           cr_heritage *heritage)
{
    *heritage = (cr_heritage){.instance = instance, .hierarchy = hierarchy, .routes = routes};
    CR_NEW(arena, heritage->paid, instance->graph.edge_count);
    return cr_sets_init(arena, &heritage->joined, instance->graph.vertex_count);
}

static cr_status inherit(cr_arena *arena, cr_heritage *heritage, cr_id demand)
{
    const cr_graph *graph = &heritage->instance->graph;
    cr_ids route = heritage->routes[demand];
    CR_PUSH(arena, heritage->path, (cr_heir){demand, heritage->joined.unions});
    for (size_t i = 0; i < route.count; i++) {
        cr_id edge = route.at[i];
        cr_sets_join(&heritage->joined, graph->edges[edge].from, graph->edges[edge].to);
        heritage->paid[edge] = graph->cost[edge];
    }
    return CR_OK;
}

cr_status cr_heritage_move(cr_arena *arena, cr_heritage *heritage, cr_id demand)
{
    cr_id shared = CR_NONE;
    while (heritage->path.count > 0 && shared == CR_NONE) {
        cr_heir last = heritage->path.at[heritage->path.count - 1];
        if (last.demand < demand && demand - last.demand < heritage->hierarchy->size[last.demand]) {
            shared = last.demand;
            continue;
        }
        cr_ids route = heritage->routes[last.demand];
        for (size_t i = 0; i < route.count; i++)
            heritage->paid[route.at[i]] = CR_ZERO;
        cr_sets_undo(&heritage->joined, last.unions_before);
        heritage->path.count--;
    }
    const cr_id *parent = heritage->instance->demands.parent;
    for (cr_id outer = parent[demand]; outer != shared; outer = parent[outer])
        CR_PUSH(arena, heritage->missing, outer);
    while (heritage->missing.count > 0)
        CR_TRY(inherit(arena, heritage, heritage->missing.at[--heritage->missing.count]));
    return CR_OK;
}
