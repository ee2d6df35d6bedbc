/* The last step of solve, audit and lp: what the methods found becomes a checked result. */
#ifndef CR_DRIVER_CONCLUDE_H
#define CR_DRIVER_CONCLUDE_H

#include "driver/best.h"
#include "driver/result.h"

/*
 * Looks for the proof that the run asks for, and seals the result with it. The routing that is
 * sealed is moved out of `given`, or out of `best` if that is NULL.
 */
cr_status cr_conclude(const cr_run *run, cr_best *best, cr_routing *given, covroute_result *result,
                      cr_error *error);

#endif
