/* The first routings and bounds, which are found whatever the effort. They carry the theorems. */
#ifndef CR_SOLVE_SEARCH_OPENING_H
#define CR_SOLVE_SEARCH_OPENING_H

#include "model/control.h"
#include "solve/search/best.h"

/* Each offers its work to `best`. The instance must be feasible, and suit the method. */
cr_status cr_offer_primal_dual(const cr_instance *instance, const cr_control *control,
                               cr_best *best, cr_error *error);
cr_status cr_offer_top_down(const cr_instance *instance, const cr_control *control, cr_best *best,
                            cr_error *error);
cr_status cr_offer_spanner(const cr_instance *instance, const cr_control *control, cr_best *best,
                           cr_error *error);
cr_status cr_offer_class_bound(const cr_instance *instance, const cr_control *control,
                               cr_best *best, cr_error *error);

/*
 * Offers those of the above that apply, and for demands that cross, routings at marginal cost.
 * Afterwards `best` has a routing and a dual. CR_STOPPED only if there is no routing at all.
 */
cr_status cr_offer_openings(const cr_instance *instance, const cr_control *control, cr_best *best,
                            cr_error *error);

#endif
