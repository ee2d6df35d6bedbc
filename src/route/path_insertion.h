/* Adds edges to a searcher's forest, at marginal prices, until given sets of terminals are joined.
 */
#ifndef CR_ROUTE_PATH_INSERTION_H
#define CR_ROUTE_PATH_INSERTION_H

#include "route/searcher.h"

typedef struct {
    double allowance; /* give up rather than pay more than this */
    double noise;     /* each price is changed by up to this share of it */
    uint64_t salt;    /* chooses those changes */
} cr_connection;

/*
 * Shortest-path insertion (Takahashi and Matsuyama): a tree grows by the cheapest path to a
 * terminal that it lacks. It closes no cycle, but may leave dead ends. `done` is false if the
 * allowance or the work ran out.
 */
cr_status cr_connect(cr_searcher *searcher, cr_needs needs, cr_connection how, bool *done);

/* Replaces the forest with one of Goemans and Williamson, whose time suits any number of needs. */
cr_status cr_connect_by_moats(cr_searcher *searcher, cr_needs needs, bool *done);

#endif
