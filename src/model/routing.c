#include "model/routing.h"

cr_status cr_routing_add(cr_routing *routing, cr_id group, cr_ids edges)
{
    if (edges.count == 0)
        return CR_OK;
    CR_PUSH(&routing->arena, routing->groups, group);
    return cr_lists_add(&routing->arena, &routing->edges, edges);
}

cr_status cr_routing_append(cr_routing *to, const cr_routing *from)
{
    for (size_t i = 0; i < from->groups.count; i++)
        CR_TRY(cr_routing_add(to, from->groups.at[i], cr_list(&from->edges, i)));
    return CR_OK;
}

void cr_routing_free(cr_routing *routing)
{
    cr_arena_free(&routing->arena);
    *routing = (cr_routing){0};
}

cr_status cr_routing_by_demand(cr_arena *arena, const cr_instance *instance,
                               const cr_routing *routing, cr_lists *edges)
{
    cr_id *demand_of;
    cr_lists routes;
    size_t count = routing->groups.count;
    CR_NEW(arena, demand_of, count);
    for (size_t i = 0; i < count; i++)
        demand_of[i] = instance->demands.of_group[routing->groups.at[i]];
    CR_TRY(cr_lists_bucket(arena, (cr_ids){demand_of, count}, instance->demands.count, &routes));

    *edges = (cr_lists){0};
    CR_RESERVE(arena, edges->ends, instance->demands.count);
    CR_RESERVE(arena, edges->items, routing->edges.items.count);
    for (cr_id demand = 0; demand < instance->demands.count; demand++) {
        cr_ids own = cr_list(&routes, demand);
        for (size_t i = 0; i < own.count; i++) {
            cr_ids route = cr_list(&routing->edges, own.at[i]);
            for (size_t k = 0; k < route.count; k++)
                CR_PUSH(arena, edges->items, route.at[k]);
        }
        CR_TRY(cr_lists_close(arena, edges));
    }
    return CR_OK;
}

/* In preorder, a demand on an edge is paid for unless it lies inside the last one paid for. */
static cr_status laminar_cost(cr_arena *scratch, const cr_instance *instance, const cr_lists *edges,
                              cr_int *cost)
{
    const cr_demands *demands = &instance->demands;
    cr_id *paid_up_to;
    CR_NEW(scratch, paid_up_to, instance->graph.edge_count);
    for (cr_id demand = 0; demand < demands->count; demand++) {
        cr_ids classes = cr_list(&demands->classes, demand);
        cr_ids own = cr_list(edges, demand);
        cr_int length = CR_ZERO;
        for (size_t i = 0; i < own.count; i++) {
            if (paid_up_to[own.at[i]] > classes.at[0])
                continue;
            paid_up_to[own.at[i]] = classes.at[classes.count - 1] + 1;
            length = cr_add(scratch, length, instance->graph.cost[own.at[i]]);
        }
        *cost = cr_add(scratch, *cost, cr_mul(scratch, length, demands->weight[demand]));
    }
    return CR_OK;
}

static cr_status cost_by_class(cr_arena *scratch, const cr_instance *instance,
                               const cr_lists *edges, cr_int *cost)
{
    const cr_demands *demands = &instance->demands;
    cr_id *last_paid;
    CR_NEW_NONE(scratch, last_paid, instance->graph.edge_count);
    for (cr_id class_id = 0; class_id < demands->class_count; class_id++) {
        cr_ids holders = cr_list(&demands->class_demands, class_id);
        cr_int length = CR_ZERO;
        for (size_t h = 0; h < holders.count; h++) {
            cr_ids own = cr_list(edges, holders.at[h]);
            for (size_t i = 0; i < own.count; i++) {
                if (last_paid[own.at[i]] != class_id)
                    length = cr_add(scratch, length, instance->graph.cost[own.at[i]]);
                last_paid[own.at[i]] = class_id;
            }
        }
        *cost = cr_add(scratch, *cost, cr_mul(scratch, length, demands->class_weight[class_id]));
    }
    return CR_OK;
}

cr_status cr_routing_cost(cr_arena *arena, const cr_instance *instance, const cr_routing *routing,
                          cr_int *cost)
{
    cr_arena scratch = {0};
    cr_lists edges;
    cr_int total = CR_ZERO;
    cr_status status = cr_routing_by_demand(&scratch, instance, routing, &edges);
    if (status == CR_OK)
        status = instance->demands.kind == CR_LAMINAR
                     ? laminar_cost(&scratch, instance, &edges, &total)
                     : cost_by_class(&scratch, instance, &edges, &total);
    *cost = cr_keep(arena, total);
    cr_arena_free(&scratch);
    return status;
}
