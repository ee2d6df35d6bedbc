#include "solve/search/opening.h"

#include "solve/class_bound.h"
#include "solve/laminar.h"
#include "solve/search/backbone.h"
#include "solve/search/construct.h"
#include "solve/sunflower.h"

enum {
    ORDER_WORK = 150000000, /* the cap on routing all demands in one order, */
    ORDER_PASSES = 6,       /* with this many times the volume of the moats on top */
    SECOND_ORDER_WORK = 50000000
};

static cr_status offer(cr_status found, const cr_instance *instance, cr_routing *routing,
                       const char *source, cr_best *best)
{
    if (found == CR_OK)
        return cr_best_offer_routing(best, instance, routing, source);
    cr_routing_free(routing);
    return found;
}

cr_status cr_offer_primal_dual(const cr_instance *instance, const cr_control *control,
                               cr_best *best, cr_error *error)
{
    cr_routing routing = {0};
    cr_dual dual = {0};
    cr_status status = cr_primal_dual(instance, control, &routing, &dual, error);
    if (status == CR_OK)
        cr_best_offer_dual(best, &dual, "primal-dual moats");
    cr_dual_free(&dual);
    return offer(status, instance, &routing, "primal-dual", best);
}

cr_status cr_offer_top_down(const cr_instance *instance, const cr_control *control, cr_best *best,
                            cr_error *error)
{
    cr_routing routing = {0};
    return offer(cr_top_down(instance, control, &routing, error), instance, &routing, "top-down",
                 best);
}

cr_status cr_offer_spanner(const cr_instance *instance, const cr_control *control, cr_best *best,
                           cr_error *error)
{
    cr_routing routing = {0};
    return offer(cr_sunflower_route(instance, control, &routing, error), instance, &routing,
                 "the group spanner", best);
}

cr_status cr_offer_class_bound(const cr_instance *instance, const cr_control *control,
                               cr_best *best, cr_error *error)
{
    cr_dual dual = {0};
    cr_status status = cr_class_bound(instance, true, control, &dual, error);
    if (status == CR_OK)
        cr_best_offer_dual(best, &dual, "per-packet moats");
    cr_dual_free(&dual);
    return status;
}

typedef struct {
    const cr_instance *instance;
    cr_control control;
    cr_best *best;
    cr_lists backbone; /* by demand */
    cr_terrain terrain;
    cr_searcher searcher; /* its arena holds the two above */
} crossing;

/* Each demand has its forest in `forests`, or if that is NULL or empty, in the backbone. */
static cr_status offer_forests(crossing *run, const cr_id_vector *forests, const char *source)
{
    const cr_demands *demands = &run->instance->demands;
    cr_routing routing = {0};
    cr_status status = CR_OK;
    for (cr_id demand = 0; demand < demands->count && status == CR_OK; demand++) {
        bool routed = forests && forests[demand].count > 0;
        status = cr_routing_add(&routing, cr_list(&demands->groups, demand).at[0],
                                routed ? CR_IDS(forests[demand]) : cr_list(&run->backbone, demand));
    }
    return offer(status, run->instance, &routing, source, run->best);
}

static cr_status offer_greedy(crossing *run, cr_construction how)
{
    bool done;
    cr_plan_clear(&run->searcher.plan);
    CR_TRY(cr_construct(&run->searcher, how, &done));
    return offer_forests(run, run->searcher.plan.forests, "insertion at marginal cost");
}

/* An order searches the graph once for each demand, so with many its work has to be capped. */
static cr_status offer_orders(crossing *run)
{
    uint64_t volume = cr_best_volume(run->best, &run->instance->graph);
    cr_construction how = {.order = CR_HEAVIEST_FIRST, .hurry = volume > CR_HUGE_VOLUME};
    cr_searcher *searcher = &run->searcher;
    cr_progress(&run->control, "routing each demand at marginal cost");
    searcher->meter =
        (cr_meter){.control = &run->control, .limit = ORDER_WORK + ORDER_PASSES * volume};
    CR_TRY(cr_terrain_init(&searcher->arena, &run->terrain, run->instance,
                           CR_IDS(run->backbone.items)));
    CR_TRY(cr_searcher_init(searcher, &run->terrain));
    CR_TRY(offer_greedy(run, how));
    if (searcher->meter.work > SECOND_ORDER_WORK || cr_meter_out(&searcher->meter) ||
        cr_best_is_optimal(run->best))
        return CR_OK;
    how.order = CR_LIGHTEST_FIRST;
    return offer_greedy(run, how);
}

/* The quickest routing comes first, so that a run that is stopped has one. */
static cr_status offer_crossing(crossing *run, cr_error *error)
{
    const cr_instance *instance = run->instance;
    cr_error why_not;
    CR_TRY(cr_backbone(&run->searcher.arena, instance, &run->control, &run->backbone, error));
    CR_TRY(offer_forests(run, NULL, "one forest for all groups"));
    if (run->control.deadline > 0) /* leave time to check the result */
        run->control.deadline -= (run->control.deadline - cr_clock()) / 4;
    CR_TRY(cr_offer_class_bound(instance, &run->control, run->best, error));
    if (cr_sunflower_applies(instance, &why_not) == CR_OK)
        CR_TRY(cr_offer_spanner(instance, &run->control, run->best, error));
    run->best->guaranteed = true;
    CR_TRY(cr_poll(&run->control, error));
    return cr_best_is_optimal(run->best) ? CR_OK : offer_orders(run);
}

static cr_status open_crossing(const cr_instance *instance, const cr_control *control,
                               cr_best *best, cr_error *error)
{
    crossing run = {.instance = instance, .control = *control, .best = best};
    cr_status status = offer_crossing(&run, error);
    cr_searcher_free(&run.searcher);
    return status;
}

/* Without nested demands, top-down would only repeat the primal-dual method. */
static cr_status open_laminar(const cr_instance *instance, const cr_control *control, cr_best *best,
                              cr_error *error)
{
    bool nested = false;
    for (cr_id demand = 0; demand < instance->demands.count; demand++)
        nested |= instance->demands.parent[demand] != CR_NONE;
    CR_TRY(cr_offer_primal_dual(instance, control, best, error));
    if (nested && !cr_best_is_optimal(best))
        CR_TRY(cr_offer_top_down(instance, control, best, error));
    best->guaranteed = true;
    return CR_OK;
}

cr_status cr_offer_openings(const cr_instance *instance, const cr_control *control, cr_best *best,
                            cr_error *error)
{
    cr_status status = instance->demands.kind == CR_LAMINAR
                           ? open_laminar(instance, control, best, error)
                           : open_crossing(instance, control, best, error);
    if (!best->bound_source)
        cr_best_offer_dual(best, &(cr_dual){0}, "no moats");
    return status == CR_STOPPED && best->routing_source ? CR_OK : status;
}
