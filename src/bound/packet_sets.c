#include "bound/packet_sets.h"

#include "bound/class_pools.h"

static cr_status add_set(cr_arena *arena, cr_packet_sets *sets, cr_ids classes, cr_int weight)
{
    CR_TRY(cr_lists_add(arena, &sets->classes, classes));
    CR_PUSH(arena, sets->weights, weight);
    sets->count++;
    return cr_lists_close(arena, &sets->donors);
}

/*
 * Sets `host` to the demand itself, or to the host around it if that has at least `likeness` of its
 * terminals. Returns how many are hosts.
 */
static size_t choose_hosts(const cr_demands *demands, const double *terminals, double likeness,
                           cr_id *host)
{
    size_t count = 0;
    for (cr_id demand = 0; demand < demands->count; demand++) {
        cr_id outer = demands->parent[demand] == CR_NONE ? CR_NONE : host[demands->parent[demand]];
        bool own = outer == CR_NONE || terminals[outer] < likeness * terminals[demand];
        host[demand] = own ? demand : outer;
        count += own;
    }
    return count;
}

static cr_status thin_out(cr_arena *arena, const cr_instance *instance, size_t budget, cr_id *host)
{
    const cr_demands *demands = &instance->demands;
    double *terminals; /* of all groups that demand it */
    CR_NEW(arena, terminals, demands->count);
    for (cr_id demand = 0; demand < demands->count; demand++) {
        cr_ids groups = cr_list(&demands->groups, demand);
        terminals[demand] =
            demands->parent[demand] == CR_NONE ? 0 : terminals[demands->parent[demand]];
        for (size_t i = 0; i < groups.count; i++)
            terminals[demand] += (double)cr_list(&instance->terminals, groups.at[i]).count;
    }
    choose_hosts(demands, terminals, 2, host);
    for (unsigned bits = 10; bits > 1 && demands->count > budget; bits--)
        if (choose_hosts(demands, terminals, 1 - 1.0 / (1u << bits), host) <= budget)
            break;
    return CR_OK;
}

/* The hosts, from the last to the first. Each has the hosts next inside it as donors. */
static cr_status plan_laminar(cr_arena *arena, const cr_instance *instance, size_t budget,
                              cr_packet_sets *sets)
{
    const cr_demands *demands = &instance->demands;
    cr_id *host, *outer, *set_of;
    cr_lists inner;
    CR_NEW(arena, host, demands->count);
    CR_NEW_NONE(arena, outer, demands->count);
    CR_NEW(arena, set_of, demands->count);
    CR_TRY(thin_out(arena, instance, budget, host));
    for (cr_id demand = 0; demand < demands->count; demand++)
        if (host[demand] == demand && demands->parent[demand] != CR_NONE)
            outer[demand] = host[demands->parent[demand]];
    CR_TRY(cr_lists_bucket(arena, (cr_ids){outer, demands->count}, demands->count, &inner));
    for (cr_id demand = demands->count; demand-- > 0;) {
        cr_ids donors = cr_list(&inner, demand);
        cr_int weight = demands->weight[demand];
        for (size_t i = 0; i < donors.count; i++) {
            weight = cr_sub(arena, weight, demands->weight[donors.at[i]]);
            CR_PUSH(arena, sets->donors.items, set_of[donors.at[i]]);
        }
        set_of[demand] = sets->count;
        if (host[demand] == demand)
            CR_TRY(add_set(arena, sets, cr_list(&demands->classes, demand), weight));
    }
    for (cr_id id = 0; id < demands->class_count; id++) {
        cr_ids holders = cr_list(&demands->class_demands, id);
        sets->home[id] = set_of[host[holders.at[holders.count - 1]]];
    }
    return CR_OK;
}

/* A class is at home in the largest pool that all of its groups demand; else it stands alone. */
static cr_status find_homes(cr_arena *arena, const cr_demands *demands, const cr_lists *pools,
                            cr_id *home)
{
    cr_id_vector holders = {0};
    for (cr_id pool = 0; pool < cr_lists_count(pools); pool++) {
        cr_ids classes = cr_list(pools, pool);
        CR_TRY(cr_demands_containing(arena, demands, classes, &holders));
        for (size_t i = 0; i < classes.count; i++)
            if (cr_list(&demands->class_demands, classes.at[i]).count == holders.count)
                home[classes.at[i]] = pool;
    }
    return CR_OK;
}

/* The heaviest go first, in case the work or the room runs out. */
static cr_status add_homeless(cr_arena *arena, const cr_rounded *rounded, const cr_id *home,
                              cr_packet_sets *sets)
{
    const cr_demands *demands = &rounded->instance->demands;
    cr_id_vector alone = {0};
    CR_RESERVE(arena, alone, demands->class_count);
    for (cr_id id = 0; id < demands->class_count; id++)
        if (home[id] == CR_NONE)
            alone.at[alone.count++] = id;
    CR_TRY(cr_sort_by_weight(rounded->class_weight, alone.at, alone.count));
    for (size_t i = 0; i < alone.count; i++) {
        sets->home[alone.at[i]] = sets->count;
        CR_TRY(add_set(arena, sets, (cr_ids){&alone.at[i], 1}, demands->class_weight[alone.at[i]]));
    }
    return CR_OK;
}

static cr_status plan_crossing(cr_arena *arena, const cr_rounded *rounded, size_t budget,
                               cr_packet_sets *sets)
{
    const cr_demands *demands = &rounded->instance->demands;
    cr_lists pools = {0};
    cr_id *home, *set_of = sets->home;
    CR_NEW_NONE(arena, home, demands->class_count);
    if (budget > demands->class_count)
        CR_TRY(cr_pools_choose(arena, demands, budget - demands->class_count, &pools));
    CR_TRY(find_homes(arena, demands, &pools, home));
    CR_TRY(add_homeless(arena, rounded, home, sets));
    for (cr_id pool = 0; pool < cr_lists_count(&pools); pool++) {
        cr_ids classes = cr_list(&pools, pool);
        cr_int weight = CR_ZERO;
        for (size_t i = 0; i < classes.count; i++) {
            cr_id id = classes.at[i], donor = set_of[id];
            if (home[id] == pool) {
                weight = cr_add(arena, weight, demands->class_weight[id]);
                set_of[id] = sets->count;
            } else if (donor != CR_NONE &&
                       cr_ids_contain(classes, cr_list(&sets->classes, donor))) {
                CR_PUSH(arena, sets->donors.items, donor);
            }
        }
        CR_TRY(add_set(arena, sets, classes, weight));
    }
    return CR_OK;
}

cr_status cr_packet_sets_plan(cr_arena *arena, const cr_rounded *rounded, size_t budget,
                              cr_packet_sets *sets)
{
    const cr_instance *instance = rounded->instance;
    const cr_demands *demands = &instance->demands;
    *sets = (cr_packet_sets){0};
    CR_NEW_NONE(arena, sets->home, demands->class_count);
    CR_TRY(demands->kind == CR_LAMINAR ? plan_laminar(arena, instance, budget, sets)
                                       : plan_crossing(arena, rounded, budget, sets));
    return cr_lists_invert(arena, &sets->donors, sets->count, &sets->takers);
}
