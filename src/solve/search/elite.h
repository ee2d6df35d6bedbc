/* A few of the cheapest routings seen, no two of the same cost, as parents for recombination. */
#ifndef CR_SOLVE_SEARCH_ELITE_H
#define CR_SOLVE_SEARCH_ELITE_H

#include "model/routing.h"

#define CR_ELITE_SIZE 8

/* Starts as {0}. */
typedef struct {
    size_t count;
    cr_routing routings[CR_ELITE_SIZE];
    cr_int costs[CR_ELITE_SIZE]; /* each lives in its routing's arena */
} cr_elite;

/* Copies the routing in, if there is room or it is cheaper than the dearest. */
cr_status cr_elite_offer(cr_elite *elite, const cr_instance *instance, const cr_routing *routing);

void cr_elite_free(cr_elite *elite);

#endif
