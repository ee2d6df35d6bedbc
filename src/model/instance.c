#include "model/instance.h"

#include "model/sets.h"

void cr_instance_free(cr_instance *instance)
{
    cr_arena_free(&instance->arena);
    *instance = (cr_instance){0};
}

static cr_status find_split_group(cr_arena *scratch, const cr_instance *instance, cr_error *error)
{
    const cr_graph *graph = &instance->graph;
    cr_sets components;
    CR_TRY(cr_sets_init(scratch, &components, graph->vertex_count));
    for (cr_id e = 0; e < graph->edge_count; e++)
        cr_sets_join(&components, graph->edges[e].from, graph->edges[e].to);
    for (cr_id group = 0; group < instance->group_count; group++) {
        cr_ids terminals = cr_list(&instance->terminals, group);
        for (size_t i = 1; i < terminals.count; i++)
            if (cr_sets_find(&components, terminals.at[0]) !=
                cr_sets_find(&components, terminals.at[i]))
                return CR_FAIL(error, CR_INFEASIBLE,
                               "no routing exists: group \"%s\" has terminals \"%s\" and \"%s\", "
                               "and no path joins them",
                               cr_name(&instance->group_names, group),
                               cr_name(&instance->vertex_names, terminals.at[0]),
                               cr_name(&instance->vertex_names, terminals.at[i]));
    }
    return CR_OK;
}

cr_status cr_instance_feasible(const cr_instance *instance, cr_error *error)
{
    cr_arena scratch = {0};
    cr_status status = find_split_group(&scratch, instance, error);
    cr_arena_free(&scratch);
    return status;
}

static cr_int common_divisor(cr_arena *arena, const cr_int *values, size_t count)
{
    mpz_t divisor;
    mpz_init(divisor);
    for (size_t i = 0; i < count && mpz_cmp_ui(divisor, 1) != 0; i++)
        mpz_gcd(divisor, divisor, CR_MPZ(values[i]));
    cr_int result = cr_from_mpz(arena, divisor);
    mpz_clear(divisor);
    return result;
}

cr_int cr_instance_granularity(cr_arena *arena, const cr_instance *instance)
{
    const cr_demands *demands = &instance->demands;
    return cr_mul(arena, common_divisor(arena, instance->graph.cost, instance->graph.edge_count),
                  common_divisor(arena, demands->class_weight, demands->class_count));
}
