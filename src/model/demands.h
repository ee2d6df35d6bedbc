/*
 * The structure of what groups demand. Packets wanted by the same groups form a class, and act as
 * one. A demand is a set of classes that at least one group wants.
 */
#ifndef CR_MODEL_DEMANDS_H
#define CR_MODEL_DEMANDS_H

#include "model/lists.h"
#include "model/number.h"

typedef enum {
    CR_LAMINAR,   /* any two demands are nested or disjoint */
    CR_SUNFLOWER, /* otherwise, if each packet is wanted by one group or by all */
    CR_GENERAL
} cr_demand_kind;

/*
 * A demand's id is larger than those of the demands that contain it. Laminar demands are numbered
 * in preorder, siblings with more packets later, and each is a run of classes without gaps. All
 * lists are ascending. Weights are over the instance's weight_scale.
 */
typedef struct {
    cr_demand_kind kind;
    cr_id class_count;
    cr_id *class_of; /* by packet; CR_NONE if no group wants it */
    cr_int *class_weight;
    cr_lists class_packets;
    cr_lists class_demands;

    cr_id count;
    cr_id *of_group;
    cr_int *weight;
    cr_lists classes;
    cr_lists groups; /* those whose demand is exactly this one; never empty */

    cr_id *parent;     /* laminar: the smallest demand around this one, or CR_NONE */
    cr_id crossing[2]; /* not laminar: two groups whose demands cross */
} cr_demands;

/* `wanted` holds each group's packets: ascending, and at least one. */
cr_status cr_demands_build(cr_arena *arena, const cr_lists *wanted, cr_id packet_count,
                           const cr_int *packet_weight, cr_demands *demands);

/* Sets `found` to the demands that contain the given classes (ascending, at least one). */
cr_status cr_demands_containing(cr_arena *arena, const cr_demands *demands, cr_ids classes,
                                cr_id_vector *found);

#endif
