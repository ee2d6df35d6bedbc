/*
 * The quickest routing for any demands: one forest of Goemans and Williamson for all groups, as if
 * they wanted the same packets, from which each demand takes the part that it needs.
 */
#ifndef CR_SOLVE_SEARCH_BACKBONE_H
#define CR_SOLVE_SEARCH_BACKBONE_H

#include "model/control.h"
#include "model/instance.h"

/*
 * Lists each demand's edges in `parts`, which starts as {0}. The instance must be feasible. It
 * takes one phase of moats, and time near-linear in the edges listed.
 */
cr_status cr_backbone(cr_arena *arena, const cr_instance *instance, const cr_control *control,
                      cr_lists *parts, cr_error *error);

#endif
