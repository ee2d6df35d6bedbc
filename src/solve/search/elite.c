#include "solve/search/elite.h"

/* A routing takes the place of one that costs the same, so that the search drifts across ties. */
static size_t place_for(const cr_elite *elite, cr_int cost)
{
    size_t dearest = 0;
    for (size_t i = 0; i < elite->count; i++) {
        if (cr_equal(elite->costs[i], cost))
            return i;
        dearest = cr_less(elite->costs[dearest], elite->costs[i]) ? i : dearest;
    }
    if (elite->count < CR_ELITE_SIZE)
        return elite->count;
    return cr_less(cost, elite->costs[dearest]) ? dearest : CR_ELITE_SIZE;
}

static cr_status admit(cr_elite *elite, const cr_instance *instance, const cr_routing *routing,
                       cr_routing *copy)
{
    cr_int cost;
    CR_TRY(cr_routing_cost(&copy->arena, instance, routing, &cost));
    size_t place = place_for(elite, cost);
    if (place == CR_ELITE_SIZE)
        return CR_OK;
    CR_TRY(cr_routing_append(copy, routing));
    cr_routing displaced = elite->routings[place];
    elite->routings[place] = *copy;
    elite->costs[place] = cost;
    elite->count += place == elite->count;
    *copy = displaced;
    return CR_OK;
}

cr_status cr_elite_offer(cr_elite *elite, const cr_instance *instance, const cr_routing *routing)
{
    cr_routing copy = {0};
    cr_status status = admit(elite, instance, routing, &copy);
    cr_routing_free(&copy);
    return status;
}

void cr_elite_free(cr_elite *elite)
{
    for (size_t i = 0; i < elite->count; i++)
        cr_routing_free(&elite->routings[i]);
    *elite = (cr_elite){0};
}
