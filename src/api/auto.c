#include "api/auto.h"

#include "solve/search/opening.h"
#include "solve/search/search.h"

enum {
    DEFAULT_PATIENCE = 32, /* jobs */
    MORE_SEARCH = 4        /* times the default work */
};

typedef struct {
    const cr_instance *instance;
    const cr_auto_request *request;
    const cr_control *control;
    cr_best *best;
    cr_search *search;
} ladder;

static bool spends_time(const ladder *climb)
{
    return climb->request->spend_time && climb->control->deadline > 0;
}

/* Whether more effort is wanted and allowed. */
static bool goes_on(const ladder *climb)
{
    return !cr_best_is_optimal(climb->best) && !cr_should_stop(climb->control) &&
           (spends_time(climb) || !cr_best_settles(climb->best, climb->request->claim));
}

static cr_status climb_ladder(const ladder *climb, cr_error *error)
{
    uint64_t work = cr_search_default_work(climb->search);
    cr_claim until = spends_time(climb) ? (cr_claim){0} : climb->request->claim;
    CR_TRY(cr_search_run(climb->search, (cr_effort){.work = work, .patience = DEFAULT_PATIENCE},
                         error));
    if (goes_on(climb))
        CR_TRY(
            cr_search_run(climb->search, (cr_effort){MORE_SEARCH * work, .until = until}, error));
    if (goes_on(climb) && spends_time(climb))
        CR_TRY(cr_search_run(climb->search, (cr_effort){.work = CR_UNLIMITED}, error));
    return CR_OK;
}

static cr_status offer_start(const cr_instance *instance, const cr_routing *start, cr_best *best)
{
    cr_routing copy = {0};
    cr_status status = cr_routing_append(&copy, start);
    if (status == CR_OK)
        status = cr_best_offer_routing(best, instance, &copy, "the given routing");
    cr_routing_free(&copy);
    return status;
}

cr_status cr_auto(const cr_instance *instance, const cr_auto_request *request,
                  const cr_control *control, cr_best *best, cr_error *error)
{
    ladder climb = {instance, request, control, best, NULL};
    if (request->start)
        CR_TRY(offer_start(instance, request->start, best));
    CR_TRY(cr_offer_openings(instance, control, best, error));
    if (cr_best_is_optimal(best) || cr_should_stop(control))
        return CR_OK;
    CR_TRY(cr_search_new(instance, control, best, &climb.search));
    cr_status status = climb_ladder(&climb, error);
    cr_search_free(climb.search);
    return status;
}
