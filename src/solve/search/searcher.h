/* One thread's plan, and the work space that the moves of local search share. */
#ifndef CR_SOLVE_SEARCH_SEARCHER_H
#define CR_SOLVE_SEARCH_SEARCHER_H

#include "model/random.h"
#include "solve/moats.h"
#include "solve/prune.h"
#include "solve/search/frontier.h"
#include "solve/search/plan.h"

/* A vertex with more arcs than this is slow to look around from. */
#define CR_HUB_DEGREE 64u

/* Starts as {0}, and must not move once it is set up. */
typedef struct {
    cr_arena arena;
    const cr_terrain *terrain;
    const cr_graph *graph;
    cr_meter meter;
    cr_random random;
    cr_plan plan;
    cr_id_vector forest; /* the edges that a move works on, at the prices of the plan's focus */

    /* Nothing below carries a meaning from one move to the next. */
    cr_frontier frontier, detour;
    cr_marks vertices, other_vertices, edges;
    cr_id *place, *incident; /* by vertex */
    cr_sets pieces;
    cr_bundler bundler;
    cr_pruner *pruner;
    cr_moats *moats; /* made when first needed, with `load` */
    cr_int *load;
} cr_searcher;

cr_status cr_searcher_init(cr_searcher *searcher, const cr_terrain *terrain);
void cr_searcher_free(cr_searcher *searcher);

/* Sets the forest to a copy of `edges`. */
cr_status cr_searcher_take(cr_searcher *searcher, cr_ids edges);

/* Drops the edges of the forest that close a cycle, or that no need is served by. */
cr_status cr_searcher_prune(cr_searcher *searcher, cr_needs needs);

/* Drops the dead ends of a forest without cycles. It need not connect the terminals. */
void cr_searcher_strip(cr_searcher *searcher, cr_ids terminals);

/* Loads a routing into an empty plan, at no more cost. `done` is false if the work ran out. */
cr_status cr_searcher_import(cr_searcher *searcher, const cr_routing *routing, bool *done);

static inline cr_id cr_searcher_draw(cr_searcher *searcher, size_t bound)
{
    return cr_random_below(&searcher->random, (uint32_t)bound);
}

/* From 0 up to 1. */
static inline double cr_fraction_of_bits(uint64_t bits)
{
    return (double)(bits >> 11) * 0x1p-53;
}

static inline double cr_searcher_fraction(cr_searcher *searcher)
{
    return cr_fraction_of_bits(cr_random_next(&searcher->random));
}

void cr_searcher_shuffle(cr_searcher *searcher, cr_id *ids, size_t count);

#endif
