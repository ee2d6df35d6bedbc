/*
 * The state of a phase, shared by moats.c, which runs it, and harvest.c, which reads it out.
 *
 * Slacks are doubled, which makes every event fall on a whole time: in an active cluster the moats
 * around any vertex total the time, modulo 2, so two such clusters always have an even gap.
 */
#ifndef CR_SOLVE_PHASE_H
#define CR_SOLVE_PHASE_H

#include "solve/clusters.h"
#include "solve/moats.h"

typedef enum {
    CR_UNSEEN,
    CR_AWAITED,   /* a cluster is due to reach it at time `mark`; later offers are dropped */
    CR_CONTESTED, /* that cluster fell asleep, so all offers are kept */
    CR_REACHED    /* plus its region */
} cr_vertex_state;

typedef struct {
    cr_int mark; /* once reached: its region's clock at that time */
    cr_id state;
    cr_id via; /* the edge that reached it, until that is in the forest; then CR_NONE */
} cr_moat_vertex;

typedef struct {
    cr_id vertex, moat;
} cr_arrival;

struct cr_moats {
    const cr_graph *graph;
    cr_arena arena;
    cr_int doubled_factor;
    const cr_int *load;
    cr_clusters clusters;
    cr_event_queue queue;
    cr_moat_vertex *vertices;
    cr_id *splits; /* by edge: how often its slack was shared out, which dates the shares */
    cr_id_vector seen, bridges, forest;
    CR_VECTOR(cr_arrival) arrivals;
    CR_VECTOR(cr_load) loads;
    cr_id_vector moat_ids, moat_sizes;
};

/* The total value of the moats around a vertex. */
static inline cr_int cr_depth(cr_moats *moats, const cr_moat_vertex *vertex)
{
    if (vertex->state < CR_REACHED)
        return CR_ZERO;
    return cr_sub(&moats->clusters.phase,
                  cr_region_clock(&moats->clusters, vertex->state - CR_REACHED), vertex->mark);
}

/* Fills `forest` from `bridges`, the edges that merged clusters. */
cr_status cr_moats_trace_forest(cr_moats *moats);

#endif
