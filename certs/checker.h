/*
 * The checker: the code that a proof has to trust, with the model and the readers. All arithmetic
 * is GMP's. A false claim gives CR_REJECTED, with a message that names the group, moat or edge.
 */
#ifndef CR_CERTS_CHECKER_H
#define CR_CERTS_CHECKER_H

#include "model/certificate.h"
#include "model/control.h"

/* Verifies that every group is served, and sets `cost` to what all listed edges cost. */
cr_status cr_check_routing(const cr_instance *instance, const cr_routing *routing, mpq_ptr cost,
                           cr_error *error);

/*
 * Verifies that every moat is legal and no edge is overloaded, and sets `bound` to their sum.
 * `control` can stop it between packet sets, with CR_STOPPED.
 */
cr_status cr_check_dual(const cr_instance *instance, const cr_dual *dual, const cr_control *control,
                        mpq_ptr bound, cr_error *error);

/* Both of those, and that the certificate claims exactly the cost and bound that they find. */
cr_status cr_check_certificate(const cr_instance *instance, const cr_certificate *certificate,
                               const cr_control *control, mpq_ptr cost, mpq_ptr bound,
                               cr_error *error);

/* Whether cost <= ratio x bound. */
bool cr_proves_ratio(mpq_srcptr cost, mpq_srcptr bound, mpq_srcptr ratio);

/* Whether the bound, rounded up to the granularity of the costs, reaches the cost. */
bool cr_proves_optimal(const cr_instance *instance, mpq_srcptr cost, mpq_srcptr bound);

#endif
