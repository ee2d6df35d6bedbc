/*
 * The instance as heuristics see it, shared by all threads. Costs and weights are rounded to
 * doubles: they steer the search, and nothing that is reported rests on them.
 */
#ifndef CR_GRAPH_ROUNDED_INSTANCE_H
#define CR_GRAPH_ROUNDED_INSTANCE_H

#include "graph/clusters.h"
#include "model/instance.h"

typedef struct {
    const cr_instance *instance;
    double *length;       /* by edge */
    double *class_weight; /* by class */
    double *weight;       /* by demand */
    cr_id *shared;        /* by demand: how many of its classes another demand holds too */

    cr_lists clusters;
    cr_lists demand_clusters; /* by demand: the clusters of its own groups */
    cr_lists terminals;       /* by demand: all of its clusters' terminals */
    cr_id_vector routed;      /* the demands that have a cluster, heaviest first */
} cr_rounded;

/* `serving` is the edges of any routing. They tell which lengths are worth telling apart. */
cr_status cr_rounded_init(cr_arena *arena, cr_rounded *rounded, const cr_instance *instance,
                          cr_ids serving);

static inline cr_needs cr_rounded_needs(const cr_rounded *rounded, cr_id demand)
{
    return (cr_needs){&rounded->clusters, cr_list(&rounded->demand_clusters, demand)};
}

/* numerator / denominator x 2^exponent, at most 10^100 in size. */
double cr_quotient(cr_int numerator, cr_int denominator, long exponent);

/* Sorts ids by falling weight, the lower id first in a tie: so a demand is before those in it. */
cr_status cr_sort_by_weight(const double *weight, cr_id *ids, size_t count);

#endif
