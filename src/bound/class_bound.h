/* A lower bound for any demands, from moats grown for each class of packets. */
#ifndef CR_BOUND_CLASS_BOUND_H
#define CR_BOUND_CLASS_BOUND_H

#include "model/certificate.h"
#include "model/control.h"

/*
 * One phase for each class, around the groups that want it, on that class's share of every edge.
 * For a sunflower this is the paper's bound: the core's Steiner forest and each petal's Steiner
 * tree. Further phases for pools of classes raise it on the slack that is left, as far as
 * `pool_room` allows: it bounds edges times classes, alone and in pools, and so the memory. The
 * instance must be feasible, and `dual` starts as {0}. If `control` says stop, the phases finished
 * so far are kept and the status is CR_OK.
 */
cr_status cr_class_bound(const cr_instance *instance, size_t pool_room, const cr_control *control,
                         cr_dual *dual, cr_error *error);

#endif
