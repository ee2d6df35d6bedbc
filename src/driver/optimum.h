/* The optimal routing, for runs whose certificate is of version 1 and cannot hold its proof. */
#ifndef CR_DRIVER_OPTIMUM_H
#define CR_DRIVER_OPTIMUM_H

#include "driver/best.h"

/*
 * Runs the search tree within `work`, which may be CR_UNLIMITED, and offers `best` its routings.
 * Sets `proved` if the checker finds that the tree proves the incumbent optimal; the tree is then
 * dropped. `best` has a routing and a dual, and learns of the splits and of any limit.
 */
cr_status cr_find_optimum(cr_best *best, uint64_t work, const cr_control *control, bool *proved,
                          cr_error *error);

#endif
