/*
 * The quickest routing for any demands: one forest of Goemans and Williamson for all groups, as if
 * they wanted the same packets, from which each demand takes the part that it needs.
 */
#ifndef CR_ROUTE_SHARED_FOREST_H
#define CR_ROUTE_SHARED_FOREST_H

#include "model/control.h"
#include "route/incumbent.h"

/*
 * The instance must be feasible. It takes one phase of moats, and time near-linear in the edges
 * listed. Each demand's route serves its groups without help.
 */
cr_status cr_offer_shared_forest(cr_incumbent *best, const cr_control *control, cr_error *error);

#endif
