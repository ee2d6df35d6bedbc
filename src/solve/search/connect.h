/* Adds edges to a searcher's forest, at marginal prices, until given sets of terminals are joined.
 */
#ifndef CR_SOLVE_SEARCH_CONNECT_H
#define CR_SOLVE_SEARCH_CONNECT_H

#include "solve/search/searcher.h"

typedef struct {
    double allowance; /* give up rather than pay more than this */
    double noise;     /* each price is changed by up to this share of it */
    uint64_t salt;    /* chooses those changes */
    cr_id start;      /* a vertex for the first path to start from, or CR_NONE */
} cr_connection;

/*
 * Shortest-path insertion (Takahashi and Matsuyama): a tree grows by the cheapest path to a
 * terminal that it lacks. It closes no cycle, but may leave dead ends. `done` is false if the
 * allowance or the work ran out.
 */
cr_status cr_connect(cr_searcher *searcher, cr_needs needs, cr_connection how, bool *done);

/* Replaces the forest with one of Goemans and Williamson, whose time suits any number of needs. */
cr_status cr_connect_by_moats(cr_searcher *searcher, cr_needs needs, bool *done);

/* Runs the searcher's moat engine on these slacks, by edge. `done` is false if it was stopped. */
cr_status cr_grow_moats(cr_searcher *searcher, cr_needs needs, const int64_t *slack, bool *done);

#endif
