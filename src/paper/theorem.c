/* Matches an instance to a theorem, and words it for the report. */
#include "paper/theorem.h"

#include "paper/algorithm2_spanner.h"
#include "paper/spanner_assumptions.h"
#include "paper/sunflower_routing.h"

/* Parents come before their children. */
static cr_status longest_chain(const cr_demands *demands, uint64_t *longest)
{
    cr_arena arena = {0};
    cr_id *depth;
    CR_NEW(&arena, depth, demands->count);
    *longest = 1;
    for (cr_id demand = 0; demand < demands->count; demand++) {
        cr_id parent = demands->parent[demand];
        depth[demand] = parent == CR_NONE ? 1 : depth[parent] + 1;
        *longest = depth[demand] > *longest ? depth[demand] : *longest;
    }
    cr_arena_free(&arena);
    return CR_OK;
}

static cr_status find_laminar(const cr_instance *instance, cr_theorem *theorem)
{
    uint64_t chain;
    CR_TRY(longest_chain(&instance->demands, &chain));
    if (chain == 1) {
        *theorem = (cr_theorem){CR_THEOREM_DISJOINT, "goemans-williamson", 2,
                                "Goemans-Williamson is within 2x the optimum, as no demand lies "
                                "inside another"};
        return CR_OK;
    }
    *theorem = (cr_theorem){CR_THEOREM_TOP_DOWN, "top-down", 2 * chain, ""};
    snprintf(theorem->statement, sizeof theorem->statement,
             "top-down is within %ux the optimum, as demands nest %u deep",
             (unsigned)theorem->factor, (unsigned)chain);
    return CR_OK;
}

/* Lemma 1 with a (14, 2 x threshold) spanner, which is at most 14 + 8 log g. */
static cr_status find_sunflower(const cr_instance *instance, cr_theorem *theorem)
{
    cr_error why;
    cr_status status = cr_sunflower_applies(instance, &why);
    if (status == CR_OK)
        status = cr_spanner_size_is_bounded(instance, &why);
    if (status == CR_BAD_INPUT) {
        *theorem = (cr_theorem){CR_THEOREM_NONE, "none", 0,
                                "none applies: for sunflower demands the paper needs equal costs, "
                                "and every vertex in a group with another"};
        return CR_OK;
    }
    CR_TRY(status);
    *theorem = (cr_theorem){CR_THEOREM_SPANNER, "group-spanner",
                            14 + 4 * (uint64_t)cr_spanner_threshold(instance->group_count), ""};
    snprintf(theorem->statement, sizeof theorem->statement,
             "the group spanner's routing is within %ux the optimum (14 + 8 log g, for %u groups)",
             (unsigned)theorem->factor, instance->group_count);
    return CR_OK;
}

cr_status cr_theorem_find(const cr_instance *instance, cr_theorem *theorem)
{
    if (instance->demands.kind == CR_LAMINAR)
        return find_laminar(instance, theorem);
    if (instance->demands.kind == CR_SUNFLOWER)
        return find_sunflower(instance, theorem);
    *theorem = (cr_theorem){CR_THEOREM_NONE, "none", 0,
                            "none applies: the demands are neither laminar nor a sunflower"};
    return CR_OK;
}
