/* Sunflower demands routed over a group spanner (the paper's Lemma 1), and what that guarantees. */
#ifndef CR_PAPER_SUNFLOWER_ROUTING_H
#define CR_PAPER_SUNFLOWER_ROUTING_H

#include "model/control.h"
#include "model/routing.h"

/*
 * CR_OK if the method takes the instance: each packet is wanted by one group or by all,
 * all edges cost the same, and every vertex is a terminal. Otherwise CR_BAD_INPUT,
 * with a message that says which assumption fails, and where.
 */
cr_status cr_sunflower_applies(const cr_instance *instance, cr_error *error);

/* The instance must be feasible. Fails as cr_sunflower_applies does. `routing` starts as {0}. */
cr_status cr_sunflower_route(const cr_instance *instance, const cr_control *control,
                             cr_routing *routing, cr_error *error);

#endif
