#include "solve/search/reroute.h"

#include "solve/search/connect.h"

enum { MOST_VICTIMS = 24, REGION_DOUBLINGS = 6, MOST_BUNDLES_DROPPED = 3 };

typedef enum { RUIN_PATH, RUIN_REGION, RUIN_BUNDLES, RUIN_FORESTS } ruin_kind;

typedef struct {
    cr_arena arena;
    cr_searcher *searcher;
    ruin_kind kind;
    cr_id edge;           /* where the ruin starts */
    cr_id_vector region;  /* the vertices that lose their edges, marked in `other_vertices` */
    cr_id_vector victims; /* demands */
    cr_lists before;      /* by victim: its forest */
    cr_id_vector spared;  /* bundles */
} move;

static bool chance(cr_searcher *searcher, cr_id percent)
{
    return cr_searcher_draw(searcher, 100) < percent;
}

static cr_status add_riders(move *change, cr_id edge)
{
    const cr_plan *plan = &change->searcher->plan;
    cr_id_vector *victims = &change->victims;
    cr_id rider = plan->first_rider[edge];
    for (; rider && victims->count < MOST_VICTIMS; rider = plan->riders.at[rider - 1].next) {
        size_t known = 0;
        while (known < victims->count && victims->at[known] != plan->riders.at[rider - 1].demand)
            known++;
        if (known == victims->count)
            CR_PUSH(&change->arena, *victims, plan->riders.at[rider - 1].demand);
        change->searcher->meter.work += 1 + known / 4;
    }
    return CR_OK;
}

/* Spreads from the first edge, along edges in use or along all. */
static cr_status choose_region(move *change, bool all_riders)
{
    cr_searcher *searcher = change->searcher;
    const cr_graph *graph = searcher->graph;
    size_t size =
        1 + cr_searcher_draw(searcher, 1u << cr_searcher_draw(searcher, REGION_DOUBLINGS));
    bool anywhere = chance(searcher, 30);
    cr_edge ends = graph->edges[change->edge];
    CR_PUSH(&change->arena, change->region, chance(searcher, 50) ? ends.from : ends.to);
    cr_mark(&searcher->other_vertices, change->region.at[0]);
    cr_mark_only(&searcher->edges, CR_IDS(searcher->plan.forests[change->victims.at[0]]));
    for (size_t i = 0; i < change->region.count; i++) {
        cr_id vertex = change->region.at[i];
        for (cr_id a = graph->first[vertex]; a < graph->first[vertex + 1]; a++) {
            cr_arc arc = graph->arcs[a];
            bool used =
                searcher->plan.first_rider[arc.edge] || cr_marked(&searcher->edges, arc.edge);
            if (all_riders)
                CR_TRY(add_riders(change, arc.edge));
            if ((used || anywhere) && change->region.count < size &&
                cr_mark(&searcher->other_vertices, arc.to))
                CR_PUSH(&change->arena, change->region, arc.to);
        }
        cr_meter_visit(&searcher->meter, graph, vertex);
    }
    return CR_OK;
}

static ruin_kind choose_kind(cr_searcher *searcher, cr_id demand)
{
    const cr_terrain *terrain = searcher->terrain;
    if (cr_terrain_needs(terrain, demand).which.count > 1 && chance(searcher, 35))
        return RUIN_BUNDLES;
    if (terrain->shared[demand] && chance(searcher, 15))
        return RUIN_FORESTS;
    return chance(searcher, terrain->shared[demand] ? 25 : 5) ? RUIN_PATH : RUIN_REGION;
}

static cr_status choose_ruin(move *change)
{
    cr_searcher *searcher = change->searcher;
    const cr_terrain *terrain = searcher->terrain;
    cr_id demand = terrain->routed.at[cr_searcher_draw(searcher, terrain->routed.count)];
    const cr_id_vector *forest = &searcher->plan.forests[demand];
    cr_id_vector *victims = &change->victims;
    bool all_riders = terrain->shared[demand] && chance(searcher, 75);
    change->kind = choose_kind(searcher, demand);
    change->edge = forest->at[cr_searcher_draw(searcher, forest->count)];
    change->region.count = victims->count = 0;
    cr_marks_clear(&searcher->other_vertices);
    CR_PUSH(&change->arena, *victims, demand);
    if (change->kind == RUIN_REGION)
        CR_TRY(choose_region(change, all_riders));
    else if (all_riders)
        CR_TRY(add_riders(change, change->edge));

    cr_searcher_shuffle(searcher, victims->at, victims->count);
    if (change->kind == RUIN_FORESTS || change->kind == RUIN_BUNDLES)
        victims->count = 1 + cr_searcher_draw(searcher, victims->count);
    return chance(searcher, 50) ? cr_sort_by_weight(terrain->weight, victims->at, victims->count)
                                : CR_OK;
}

static cr_status drop_bundles(move *change, cr_needs needs)
{
    cr_searcher *searcher = change->searcher;
    cr_id_vector *spared = &change->spared;
    spared->count = 0;
    for (size_t i = 0; i < needs.which.count; i++)
        CR_PUSH(&change->arena, *spared, needs.which.at[i]);
    for (cr_id left = 1 + cr_searcher_draw(searcher, MOST_BUNDLES_DROPPED);
         left > 0 && spared->count > 0; left--) {
        cr_id dropped = cr_searcher_draw(searcher, spared->count);
        spared->at[dropped] = spared->at[--spared->count];
    }
    return cr_searcher_prune(searcher, (cr_needs){needs.lists, CR_IDS(*spared)});
}

/* Leaves in the searcher's forest what the ruin spares of a demand's, without dead ends. */
static cr_status ruin_forest(move *change, cr_id demand)
{
    cr_searcher *searcher = change->searcher;
    const cr_marks *region = &searcher->other_vertices;
    cr_id_vector *forest = &searcher->forest;
    cr_needs needs = cr_terrain_needs(searcher->terrain, demand);
    size_t kept = 0;
    if (change->kind == RUIN_BUNDLES)
        return drop_bundles(change, needs);
    for (size_t i = 0; i < forest->count && change->kind != RUIN_FORESTS; i++) {
        cr_edge ends = searcher->graph->edges[forest->at[i]];
        if (forest->at[i] != change->edge && !cr_marked(region, ends.from) &&
            !cr_marked(region, ends.to))
            forest->at[kept++] = forest->at[i];
    }
    forest->count = kept;
    cr_searcher_strip(searcher, cr_list(&searcher->terrain->terminals, demand));
    return CR_OK;
}

static cr_status ruin(move *change)
{
    cr_searcher *searcher = change->searcher;
    cr_plan *plan = &searcher->plan;
    change->before.items.count = change->before.ends.count = 0;
    plan->bought = plan->sold = 0;
    for (size_t i = 0; i < change->victims.count; i++) {
        cr_id demand = change->victims.at[i];
        CR_TRY(cr_lists_add(&change->arena, &change->before, CR_IDS(plan->forests[demand])));
        CR_TRY(cr_searcher_take(searcher, CR_IDS(plan->forests[demand])));
        CR_TRY(ruin_forest(change, demand));
        cr_plan_focus(plan, demand);
        CR_TRY(cr_plan_set(plan, CR_IDS(searcher->forest)));
    }
    return CR_OK;
}

/* A vertex of the region, or one next to it, as a place for a new branching. */
static cr_id choose_start(move *change)
{
    cr_searcher *searcher = change->searcher;
    const cr_graph *graph = searcher->graph;
    if (change->region.count == 0 || chance(searcher, 50))
        return CR_NONE;
    cr_id vertex = change->region.at[cr_searcher_draw(searcher, change->region.count)];
    cr_id degree = graph->first[vertex + 1] - graph->first[vertex];
    return graph->arcs[graph->first[vertex] + cr_searcher_draw(searcher, degree)].to;
}

static cr_status repair(move *change, double tolerance, bool *accepted)
{
    cr_searcher *searcher = change->searcher;
    cr_plan *plan = &searcher->plan;
    double loss = tolerance * plan->sold * cr_searcher_fraction(searcher);
    double leeway = loss + plan->sold / 4; /* for noise, and for what pruning gives back */
    cr_connection how = {.salt = cr_random_next(&searcher->random)};
    how.noise = 0.15 * cr_searcher_draw(searcher, 4);
    how.start = choose_start(change);
    *accepted = true;
    for (size_t i = 0; i < change->victims.count; i++) {
        cr_id demand = change->victims.at[i];
        cr_needs needs = cr_terrain_needs(searcher->terrain, demand);
        how.allowance = plan->sold - plan->bought + leeway;
        cr_plan_focus(plan, demand);
        CR_TRY(cr_searcher_take(searcher, CR_IDS(plan->forests[demand])));
        CR_TRY(cr_connect(searcher, needs, how, accepted));
        if (!*accepted)
            return CR_OK;
        if (needs.which.count == 1)
            cr_searcher_strip(searcher, cr_need(needs, 0));
        else
            CR_TRY(cr_searcher_prune(searcher, needs));
        CR_TRY(cr_plan_set(plan, CR_IDS(searcher->forest)));
        how.start = CR_NONE;
    }
    *accepted = plan->bought <= plan->sold + loss;
    return CR_OK;
}

static cr_status try_move(move *change, double tolerance)
{
    cr_plan *plan = &change->searcher->plan;
    bool accepted;
    CR_TRY(choose_ruin(change));
    CR_TRY(ruin(change));
    CR_TRY(repair(change, tolerance, &accepted));
    for (size_t i = 0; i < change->victims.count && !accepted; i++) {
        cr_plan_focus(plan, change->victims.at[i]);
        CR_TRY(cr_plan_set(plan, cr_list(&change->before, i)));
    }
    return CR_OK;
}

cr_status cr_reroute(cr_searcher *searcher, uint64_t moves, double tolerance)
{
    move change = {.searcher = searcher};
    cr_meter *meter = &searcher->meter;
    uint64_t start = meter->work;
    cr_status status = CR_OK;
    for (uint64_t made = 0; made < moves && status == CR_OK && !cr_meter_out(meter); made++) {
        double by_moves = (double)made / (double)moves;
        double by_work = (double)(meter->work - start) / (double)(meter->limit - start);
        double left = 1 - 1.25 * (by_moves > by_work ? by_moves : by_work);
        status = try_move(&change, left > 0 ? left * tolerance : 0);
    }
    cr_arena_free(&change.arena);
    return status;
}
