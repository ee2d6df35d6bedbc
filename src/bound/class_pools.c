/* Lists the candidate pools, and keeps those that the budget allows. */
#include "bound/class_pools.h"

#include <stdlib.h>

typedef struct {
    cr_ids classes;
    cr_int weight;
} candidate;

typedef CR_VECTOR(candidate) candidates;

static int smallest_first(const void *left, const void *right)
{
    const candidate *a = left, *b = right;
    if (a->classes.count != b->classes.count)
        return a->classes.count < b->classes.count ? -1 : 1;
    if (!cr_equal(a->weight, b->weight))
        return cr_less(b->weight, a->weight) ? -1 : 1;
    return cr_ids_compare(a->classes, b->classes);
}

static int heaviest_first(const void *left, const void *right)
{
    const candidate *a = left, *b = right;
    if (!cr_equal(a->weight, b->weight))
        return cr_less(b->weight, a->weight) ? -1 : 1;
    return cr_ids_compare(a->classes, b->classes);
}

/* Appends the classes common to all the demands, if the smallest demand is within the budget. */
static cr_status add_intersection(cr_arena *arena, const cr_demands *demands, cr_ids among,
                                  size_t budget, cr_lists *sets)
{
    cr_ids smallest = cr_list(&demands->classes, among.at[among.count - 1]);
    for (size_t i = 0; i < smallest.count && smallest.count < budget; i++)
        if (cr_ids_contain(cr_list(&demands->class_demands, smallest.at[i]), among))
            CR_PUSH(arena, sets->items, smallest.at[i]);
    return cr_lists_close(arena, sets);
}

static cr_status add_candidates(cr_arena *arena, const cr_demands *demands, const cr_lists *sets,
                                candidates *found)
{
    for (cr_id set = 0; set < cr_lists_count(sets); set++) {
        candidate pool = {cr_list(sets, set), CR_ZERO};
        for (size_t i = 0; i < pool.classes.count; i++)
            pool.weight = cr_add(arena, pool.weight, demands->class_weight[pool.classes.at[i]]);
        if (pool.classes.count > 1 && !cr_is_zero(pool.weight))
            CR_PUSH(arena, *found, pool);
    }
    return CR_OK;
}

cr_status cr_pools_choose(cr_arena *arena, const cr_demands *demands, size_t budget,
                          cr_lists *pools)
{
    cr_lists intersections = {0};
    candidates found = {0};
    for (cr_id class_id = 0; class_id < demands->class_count; class_id++)
        CR_TRY(add_intersection(arena, demands, cr_list(&demands->class_demands, class_id), budget,
                                &intersections));
    CR_TRY(add_candidates(arena, demands, &intersections, &found));
    CR_TRY(add_candidates(arena, demands, &demands->classes, &found));
    if (found.count == 0)
        return CR_OK;

    qsort(found.at, found.count, sizeof *found.at, heaviest_first);
    size_t kept = 0;
    for (size_t i = 0; i < found.count; i++) {
        bool repeated = kept > 0 && heaviest_first(&found.at[kept - 1], &found.at[i]) == 0;
        if (!repeated && found.at[i].classes.count < budget) {
            budget -= found.at[i].classes.count + 1;
            found.at[kept++] = found.at[i];
        }
    }
    qsort(found.at, kept, sizeof *found.at, smallest_first);
    for (size_t i = 0; i < kept; i++)
        CR_TRY(cr_lists_add(arena, pools, found.at[i].classes));
    return CR_OK;
}
