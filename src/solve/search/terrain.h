/*
 * The instance as local search sees it, shared by all threads. Costs and weights are rounded to
 * doubles: they steer the search, and nothing that is reported rests on them.
 */
#ifndef CR_SOLVE_SEARCH_TERRAIN_H
#define CR_SOLVE_SEARCH_TERRAIN_H

#include "model/instance.h"
#include "solve/search/bundles.h"

typedef struct {
    const cr_instance *instance;
    double *length;       /* by edge */
    double *class_weight; /* by class */
    double *weight;       /* by demand */
    cr_id *shared;        /* by demand: how many of its classes another demand holds too */

    /* For demands that cross and share few classes, each shared class is a bit. Else NULL. */
    uint64_t *bits;         /* by demand */
    double *private_weight; /* by demand: of the classes that have no bit */
    double bit_weight[64];

    cr_lists bundles;
    cr_lists demand_bundles; /* by demand: the bundles of its own groups */
    cr_lists terminals;      /* by demand: all of its bundles' terminals */
    cr_id_vector routed;     /* the demands that have a bundle, heaviest first */
} cr_terrain;

/* `serving` is the edges of any routing. They tell which lengths are worth telling apart. */
cr_status cr_terrain_init(cr_arena *arena, cr_terrain *terrain, const cr_instance *instance,
                          cr_ids serving);

static inline cr_needs cr_terrain_needs(const cr_terrain *terrain, cr_id demand)
{
    return (cr_needs){&terrain->bundles, cr_list(&terrain->demand_bundles, demand)};
}

/* Sorts ids by falling weight, the lower id first in a tie: so a demand is before those in it. */
cr_status cr_sort_by_weight(const double *weight, cr_id *ids, size_t count);

#endif
