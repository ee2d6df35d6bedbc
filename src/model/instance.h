/* A whole problem: the graph, the packets and the groups. It never changes once built. */
#ifndef CR_MODEL_INSTANCE_H
#define CR_MODEL_INSTANCE_H

#include "model/demands.h"
#include "model/graph.h"
#include "model/names.h"

/* Where a vertex is drawn. x.denominator is zero if it has no position. */
typedef struct {
    cr_fraction x, y;
} cr_position;

typedef struct {
    cr_arena arena;
    cr_names vertex_names, packet_names, group_names;
    cr_graph graph;
    cr_position *positions; /* by vertex; NULL if none has one */

    cr_int *weight; /* packet p weighs weight[p] / weight_scale */
    cr_int weight_scale;
    cr_int scale; /* cost_scale x weight_scale: any routing costs an integer over this */

    cr_id packet_count, group_count;
    cr_lists terminals; /* by group: distinct, in the order given; possibly fewer than two */
    cr_lists packets;   /* by group: ascending, at least one */
    cr_demands demands;
} cr_instance;

/* Also frees a zeroed instance. */
void cr_instance_free(cr_instance *instance);

/* CR_INFEASIBLE, naming the groups at fault and their parts, if no routing exists. */
cr_status cr_instance_feasible(const cr_instance *instance, cr_error *error);

/* The largest number over instance->scale that divides all cost x class weight; possibly 0. */
cr_int cr_instance_granularity(cr_arena *arena, const cr_instance *instance);

#endif
