/*
 * The clusters of a phase: which are active, how far each has grown, and the moats they leave.
 *
 * Each terminal starts a region, which the vertices that it reaches join for good. A cluster is a
 * set of regions, named after one of them. A region's clock runs while its cluster is active.
 */
#ifndef CR_SOLVE_CLUSTERS_H
#define CR_SOLVE_CLUSTERS_H

#include "model/column.h"
#include "solve/events.h"

typedef struct {
    cr_int lead; /* this region's clock minus its cluster's */
    cr_id cluster;

    /* These describe the cluster that is named after this region, if there is one. */
    cr_id open;   /* ties with one end inside; the cluster is active if there are any */
    cr_int clock; /* the clock if inactive; otherwise how far it is behind the time */
    cr_int since; /* when `moat` began */
    cr_id moat;   /* the outermost moat, which has no value yet */
    cr_id next;   /* a ring of the cluster's regions */
    size_t size;  /* regions and ties */

    cr_id ties;        /* 1 + its last entry in `ties` */
    cr_id merged_into; /* the cluster that took this one over, */
    cr_id merge_order; /* as which merge (CR_NONE until then), */
    cr_int merged_at;  /* and that region's clock at the time */

    cr_event_heap shares; /* parts of edges' slack, due on the clock of region `timer` */
    cr_id timer;
    bool alarm_set;
    cr_int alarm; /* when the queue will next look at `shares` */
} cr_region;

/* Two regions that a group wants joined. `previous` is 1 + the region's entry before, or 0. */
typedef struct {
    cr_id other, previous;
} cr_tie;

typedef struct {
    cr_int value;
    cr_id parent; /* a later moat, or CR_NONE */
} cr_moat;

/* Starts as {0}. */
typedef struct {
    cr_arena arena;
    cr_arena phase; /* big numbers and heaps, which last for one phase */
    cr_int now;
    size_t active, merges;
    CR_VECTOR(cr_region) regions;
    CR_VECTOR(cr_tie) ties;
    CR_VECTOR(cr_moat) moats;
} cr_clusters;

static inline cr_region *cr_cluster_of(const cr_clusters *clusters, cr_id region)
{
    return &clusters->regions.at[clusters->regions.at[region].cluster];
}

static inline cr_int cr_region_clock(cr_clusters *clusters, cr_id region)
{
    const cr_region *cluster = cr_cluster_of(clusters, region);
    cr_int clock =
        cluster->open ? cr_sub(&clusters->phase, clusters->now, cluster->clock) : cluster->clock;
    return cr_add(&clusters->phase, clock, clusters->regions.at[region].lead);
}

/* Ends the cluster's moat if it has grown, so that what joins now lies outside it. */
static inline cr_status cr_cluster_close_moat(cr_clusters *clusters, cr_region *cluster)
{
    if (cluster->open && !cr_equal(cluster->since, clusters->now)) {
        cr_id outer = (cr_id)clusters->moats.count;
        CR_PUSH(&clusters->arena, clusters->moats, (cr_moat){CR_ZERO, CR_NONE});
        clusters->moats.at[cluster->moat] =
            (cr_moat){cr_sub(&clusters->phase, clusters->now, cluster->since), outer};
        cluster->moat = outer;
    }
    cluster->since = clusters->now;
    return CR_OK;
}

/* Starts a phase at time 0, with no regions. */
void cr_clusters_reset(cr_clusters *clusters);

cr_status cr_clusters_add(cr_clusters *clusters, cr_id *region);

/* Keeps the clusters of two regions active until they merge. Only at time 0. */
cr_status cr_clusters_tie(cr_clusters *clusters, cr_id a, cr_id b);

/* Merges the clusters of two regions. Each region is renamed a logarithmic number of times. */
cr_status cr_clusters_merge(cr_clusters *clusters, cr_id a, cr_id b);

/* How much has been grown around both of two different regions. */
cr_int cr_clusters_shared_growth(cr_clusters *clusters, cr_id a, cr_id b);

void cr_clusters_free(cr_clusters *clusters);

#endif
