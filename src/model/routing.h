/* A routing as data. Nothing here says that it is valid; that is the checker's job. */
#ifndef CR_MODEL_ROUTING_H
#define CR_MODEL_ROUTING_H

#include "model/instance.h"

/*
 * Route i says that the edges cr_list(&edges, i) carry the packets of group groups.at[i]. A group
 * may have any number of routes, and also uses those of groups whose demand contains its own.
 * Starts as {0}, and moves by assignment.
 */
typedef struct {
    cr_arena arena;
    cr_id_vector groups;
    cr_lists edges;
} cr_routing;

/* Adds a copy of the edges as a route, unless there are none. */
cr_status cr_routing_add(cr_routing *routing, cr_id group, cr_ids edges);

/* Adds all of `from`'s routes to `to`. */
cr_status cr_routing_append(cr_routing *to, const cr_routing *from);

void cr_routing_free(cr_routing *routing);

/* For each demand, the edges listed for its groups, with any repeats. */
cr_status cr_routing_by_demand(cr_arena *arena, const cr_instance *instance,
                               const cr_routing *routing, cr_lists *edges);

/* The cost over instance->scale, for solvers to compare and to claim. The checker has its own. */
cr_status cr_routing_cost(cr_arena *arena, const cr_instance *instance, const cr_routing *routing,
                          cr_int *cost);

#endif
