#include "solve/search/opening.h"

#include "solve/class_bound.h"
#include "solve/laminar.h"
#include "solve/search/construct.h"
#include "solve/sunflower.h"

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

static cr_status offer_greedy(cr_searcher *searcher, cr_order order, cr_best *best, cr_error *error)
{
    bool done;
    cr_routing routing = {0};
    cr_plan_clear(&searcher->plan);
    CR_TRY(cr_construct(searcher, (cr_construction){.order = order}, &done));
    if (!done)
        return cr_poll(searcher->meter.control, error) == CR_OK
                   ? CR_FAIL(error, CR_STOPPED, "interrupted before there was a result")
                   : CR_STOPPED;
    return offer(cr_plan_export(&searcher->plan, &routing), searcher->terrain->instance, &routing,
                 "shortest-path insertion", best);
}

static cr_status offer_both_orders(const cr_instance *instance, const cr_control *control,
                                   cr_best *best, cr_error *error)
{
    cr_terrain terrain;
    cr_searcher searcher = {.meter = {control, CR_UNLIMITED}};
    cr_status status = cr_terrain_init(&searcher.arena, &terrain, instance);
    if (status == CR_OK)
        status = cr_searcher_init(&searcher, &terrain);
    if (status == CR_OK)
        status = offer_greedy(&searcher, CR_HEAVIEST_FIRST, best, error);
    if (status == CR_OK)
        status = offer_greedy(&searcher, CR_LIGHTEST_FIRST, best, error);
    cr_searcher_free(&searcher);
    return status;
}

static cr_status open_crossing(const cr_instance *instance, const cr_control *control,
                               cr_best *best, cr_error *error)
{
    cr_error why_not;
    CR_TRY(offer_both_orders(instance, control, best, error));
    CR_TRY(cr_offer_class_bound(instance, control, best, error));
    if (cr_sunflower_applies(instance, &why_not) != CR_OK)
        return CR_OK;
    return cr_offer_spanner(instance, control, best, error);
}

/* Without nested demands, top-down would only repeat the primal-dual method. */
static cr_status open_laminar(const cr_instance *instance, const cr_control *control, cr_best *best,
                              cr_error *error)
{
    bool nested = false;
    for (cr_id demand = 0; demand < instance->demands.count; demand++)
        nested |= instance->demands.parent[demand] != CR_NONE;
    CR_TRY(cr_offer_primal_dual(instance, control, best, error));
    return nested && !cr_best_is_optimal(best) ? cr_offer_top_down(instance, control, best, error)
                                               : CR_OK;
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
