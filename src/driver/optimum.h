/* Which instances the search tree takes, and its use where a certificate cannot hold it. */
#ifndef CR_DRIVER_OPTIMUM_H
#define CR_DRIVER_OPTIMUM_H

#include "driver/best.h"
#include "lp/priced/layer_sets.h"

/* CR_LIMIT, with no message, if the LP is too large. A patient run has no limit on its work. */
cr_status cr_admit_program(cr_arena *arena, const cr_instance *instance, bool is_patient,
                           cr_layer_sets *sets);

/*
 * Runs the search tree within `work`, which may be CR_UNLIMITED, and offers `best` its routings.
 * Sets `proved` if the checker finds that the tree proves the incumbent optimal; the tree is then
 * dropped. `best` has a routing and a dual, and learns of the splits and of any limit.
 */
cr_status cr_find_optimum(cr_best *best, uint64_t work, const cr_control *control, bool *proved,
                          cr_error *error);

#endif
