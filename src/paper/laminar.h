/* The two methods for laminar demands. The instance must be feasible. Outputs start as {0}. */
#ifndef CR_PAPER_LAMINAR_H
#define CR_PAPER_LAMINAR_H

#include "model/certificate.h"
#include "model/control.h"

/* The paper's Algorithm 1: dual ascent from the smallest demands up, then pruning. */
cr_status cr_primal_dual(const cr_instance *instance, const cr_control *control,
                         cr_routing *routing, cr_dual *dual, cr_error *error);

/* From the largest demands down, a forest for each with the edges of those around it free. */
cr_status cr_top_down(const cr_instance *instance, const cr_control *control, cr_routing *routing,
                      cr_error *error);

#endif
