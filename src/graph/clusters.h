/* A cluster is the terminals of groups that overlap in a chain. Any routing joins them in one tree.
 */
#ifndef CR_GRAPH_CLUSTERS_H
#define CR_GRAPH_CLUSTERS_H

#include "graph/marks.h"
#include "model/sets.h"

/* Sets of terminals, each of which must be connected: those of `lists` that `which` names. */
typedef struct {
    const cr_lists *lists;
    cr_ids which;
} cr_needs;

static inline cr_ids cr_need(cr_needs needs, size_t index)
{
    return cr_list(needs.lists, needs.which.at[index]);
}

/* Work space for one graph and one thread. */
typedef struct {
    cr_sets overlap;
    cr_marks seen;
    cr_id *cluster_of; /* by the representative of a set in `overlap` */
} cr_clusterer;

cr_status cr_clusterer_init(cr_arena *arena, cr_clusterer *clusterer, cr_id vertex_count);

/*
 * Adds each cluster of two or more terminals to `clusters`, and its index there to `added`.
 * Clusters and terminals keep the order in which they first appear.
 */
cr_status cr_clusters_add(cr_arena *arena, cr_clusterer *clusterer, cr_needs groups,
                          cr_lists *clusters, cr_id_vector *added);

#endif
