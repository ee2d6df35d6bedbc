#include "paper/algorithm1_pruning.h"

#include "graph/prune.h"

static cr_status prune_demand(cr_arena *arena, cr_pruner *pruner, cr_ancestors *ancestors,
                              cr_id demand, cr_ids *forest, cr_routing *routing)
{
    const cr_instance *instance = ancestors->instance;
    cr_ids groups = cr_list(&instance->demands.groups, demand), kept;
    CR_TRY(cr_ancestors_move(arena, ancestors, demand));
    CR_TRY(cr_prune(pruner, ancestors->joined.unions ? &ancestors->joined : NULL, *forest,
                    &instance->terminals, groups, &kept));
    CR_TRY(cr_ids_copy(arena, kept, forest));
    return cr_routing_add(routing, groups.at[0], kept);
}

cr_status cr_prune_by_demand(cr_arena *arena, const cr_instance *instance,
                             const cr_demand_forest *nesting, cr_ids *forests, cr_routing *routing)
{
    cr_ancestors ancestors;
    cr_pruner *pruner;
    CR_TRY(cr_ancestors_init(arena, instance, nesting, forests, instance->graph.edge_count,
                             &ancestors));
    cr_status status = cr_pruner_new(&instance->graph, &pruner);
    for (cr_id demand = 0; demand < instance->demands.count && status == CR_OK; demand++)
        status = prune_demand(arena, pruner, &ancestors, demand, &forests[demand], routing);
    cr_pruner_free(pruner);
    return status;
}
