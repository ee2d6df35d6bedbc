/*
 * Directed dual ascent for many clusters at once, on arc capacities that they all share. The set of
 * vertices that reach a terminal by saturated arcs is a cut, which rises until another arc into it
 * is saturated. A terminal rests while the root or an active terminal of any cluster reaches it. A
 * cut that separates no cluster is of no use, and ends.
 */
#ifndef CR_BOUND_SHARED_ASCENT_H
#define CR_BOUND_SHARED_ASCENT_H

#include "bound/nested_cuts.h"
#include "bound/tuning.h"
#include "graph/clusters.h"
#include "graph/meter.h"
#include "graph/shortest_paths.h"
#include "model/random.h"

/* One thread's work space. Nothing after `slack` lasts beyond the next call. */
typedef struct {
    const cr_forest_tuning *tuning;
    const cr_graph *graph;
    cr_meter meter;
    cr_random random;
    int64_t *slack; /* by cr_arc_id */

    cr_frontier frontier;
    cr_marks inside, reached, terminals;
    cr_id *via, *reacher, *terminal_at; /* by vertex */
    int64_t *height;                    /* by vertex; all 0 between calls */
} cr_climber;

cr_status cr_climber_init(cr_arena *arena, cr_climber *climber, const cr_graph *graph);

static inline size_t cr_arc_id(cr_id edge, cr_id tail, cr_id head)
{
    return 2 * (size_t)edge + (head > tail);
}

/* Looking around from a hub counts against the room, or a star would take quadratic work. */
static inline size_t cr_hub_listings(const cr_climber *climber, cr_id vertex)
{
    cr_id degree = climber->graph->first[vertex + 1] - climber->graph->first[vertex];
    return degree > climber->tuning->hub_degree ? degree / 2 : 0;
}

typedef struct {
    cr_needs clusters;  /* disjoint, and each connected in the graph */
    cr_id root;         /* one of their terminals */
    const cr_id *guide; /* by vertex: the edge into it in a good forest, or CR_NONE. May be NULL */
    int64_t enough;     /* the ascent ends at this total value, which is at most 2^52 */
    size_t room;        /* or when all cuts together have taken in this many vertices */
} cr_shared_task;

/* Terminals are numbered through the clusters in order. */
typedef struct {
    cr_id count;
    cr_id *cluster_of; /* by terminal */
    cr_chain *chains;  /* by terminal, which is the first member */
    int64_t value;
} cr_shared_cuts;

/* Lowers the climber's slack by the load of the cuts. They are valid even if work runs out. */
cr_status cr_shared_ascend(cr_arena *arena, cr_climber *climber, const cr_shared_task *task,
                           cr_shared_cuts *cuts);

#endif
