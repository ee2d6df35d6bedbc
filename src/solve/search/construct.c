#include "solve/search/construct.h"

#include <float.h>

#include "solve/search/connect.h"
#include "solve/search/descent.h"

/* Shortest-path insertion searches the graph once for each bundle. Past this many, moats grow. */
enum { MOST_BUNDLES = 16, MOST_HURRIED_TERMINALS = 64 };

static cr_status order_demands(cr_arena *scratch, cr_searcher *searcher, cr_order order,
                               cr_id_vector *demands)
{
    cr_ids routed = CR_IDS(searcher->terrain->routed);
    for (size_t i = 0; i < routed.count; i++)
        CR_PUSH(scratch, *demands,
                routed.at[order == CR_LIGHTEST_FIRST ? routed.count - 1 - i : i]);
    if (order == CR_ANY_ORDER)
        cr_searcher_shuffle(searcher, demands->at, demands->count);
    return CR_OK;
}

/* The level of the demand's heaviest class that has one, or CR_NONE, and the weight they share. */
static cr_id nearest_level(const cr_terrain *terrain, cr_ids classes, const cr_id *class_level,
                           double *shared)
{
    cr_id level = CR_NONE;
    double heaviest = 0;
    for (size_t i = 0; i < classes.count; i++) {
        if (class_level[classes.at[i]] != CR_NONE &&
            terrain->class_weight[classes.at[i]] > heaviest) {
            heaviest = terrain->class_weight[classes.at[i]];
            level = class_level[classes.at[i]];
        }
    }
    *shared = 0;
    for (size_t i = 0; i < classes.count; i++)
        if (class_level[classes.at[i]] == level)
            *shared += terrain->class_weight[classes.at[i]];
    return level;
}

/* Level i lists positions in `order`. It is empty, or starts with i. */
static cr_status form_levels(cr_arena *scratch, const cr_terrain *terrain, cr_ids order,
                             double merge_share, cr_lists *levels)
{
    const cr_demands *demands = &terrain->instance->demands;
    cr_id *level_of, *class_level;
    CR_NEW(scratch, level_of, order.count);
    CR_NEW_NONE(scratch, class_level, demands->class_count);
    for (cr_id i = 0; i < order.count; i++) {
        cr_ids classes = cr_list(&demands->classes, order.at[i]);
        double shared;
        level_of[i] = nearest_level(terrain, classes, class_level, &shared);
        if (merge_share > 0 && level_of[i] != CR_NONE &&
            shared >= merge_share * terrain->weight[order.at[level_of[i]]])
            continue;
        level_of[i] = i;
        for (size_t k = 0; k < classes.count; k++)
            class_level[classes.at[k]] = i;
    }
    return cr_lists_bucket(scratch, (cr_ids){level_of, order.count}, (cr_id)order.count, levels);
}

static cr_status build_forest(cr_searcher *searcher, cr_needs needs, cr_construction how,
                              bool *done)
{
    searcher->forest.count = 0;
    if (how.moats || needs.which.count > MOST_BUNDLES ||
        (how.hurry && needs.lists->items.count > MOST_HURRIED_TERMINALS))
        CR_TRY(cr_connect_by_moats(searcher, needs, done));
    else
        CR_TRY(cr_connect(searcher, needs, (cr_connection){DBL_MAX, .start = CR_NONE}, done));
    if (!*done)
        return CR_OK;
    CR_TRY(cr_searcher_prune(searcher, needs));
    return how.polish ? cr_polish(searcher, needs) : CR_OK;
}

/* One forest is built for the whole level, and each of its demands takes the part that it needs. */
static cr_status route_level(cr_arena *scratch, cr_searcher *searcher, cr_ids order, cr_ids level,
                             cr_construction how, bool *done)
{
    const cr_terrain *terrain = searcher->terrain;
    cr_id_vector apart = {0}, merged = {0};
    cr_lists lists = {0};
    for (size_t i = 0; i < level.count; i++) {
        cr_ids own = cr_list(&terrain->demand_bundles, order.at[level.at[i]]);
        for (size_t k = 0; k < own.count; k++)
            CR_PUSH(scratch, apart, own.at[k]);
    }
    CR_TRY(cr_bundles_add(scratch, &searcher->bundler, (cr_needs){&terrain->bundles, CR_IDS(apart)},
                          &lists, &merged));
    cr_plan_focus(&searcher->plan, order.at[level.at[0]]);
    CR_TRY(build_forest(searcher, (cr_needs){&lists, CR_IDS(merged)}, how, done));
    CR_TRY(cr_lists_add(scratch, &lists, CR_IDS(searcher->forest)));
    for (size_t i = 0; i < level.count && *done; i++) {
        cr_id demand = order.at[level.at[i]];
        CR_TRY(cr_searcher_take(searcher, cr_list(&lists, merged.count)));
        CR_TRY(cr_searcher_prune(searcher, cr_terrain_needs(terrain, demand)));
        cr_plan_focus(&searcher->plan, demand);
        CR_TRY(cr_plan_set(&searcher->plan, CR_IDS(searcher->forest)));
        *done = i + 1 == level.count || !cr_meter_out(&searcher->meter);
    }
    return CR_OK;
}

static cr_status construct(cr_arena *scratch, cr_searcher *searcher, cr_construction how,
                           bool *done)
{
    cr_id_vector order = {0};
    cr_lists levels;
    CR_TRY(order_demands(scratch, searcher, how.order, &order));
    CR_TRY(form_levels(scratch, searcher->terrain, CR_IDS(order), how.merge_share, &levels));
    for (size_t i = 0; i < order.count && *done; i++) {
        cr_arena own = {0};
        cr_ids level = cr_list(&levels, i);
        cr_status status =
            level.count ? route_level(&own, searcher, CR_IDS(order), level, how, done) : CR_OK;
        cr_arena_free(&own);
        CR_TRY(status);
    }
    return CR_OK;
}

cr_status cr_construct(cr_searcher *searcher, cr_construction how, bool *done)
{
    cr_arena scratch = {0};
    *done = true;
    cr_status status = construct(&scratch, searcher, how, done);
    cr_arena_free(&scratch);
    return status;
}
