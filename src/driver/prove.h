/* The levels of proof above `basic`: which method raises the bound, and for how long. */
#ifndef CR_DRIVER_PROVE_H
#define CR_DRIVER_PROVE_H

#include "driver/auto.h"
#include "driver/run.h"

/* What `auto` is to do before cr_prove. Above `basic`, claims and time are left for that. */
cr_auto_request cr_first_request(const cr_run *run, cr_claim claim);

/*
 * Looks for as much proof as the run asks for, and offers `best` cheaper routings on the way. If it
 * finds a bound that needs version 2, it sets the certificate's tree and bound, and `best`'s dual
 * is of no more use. `claim.cost` is that of the routing to be shown, if it is not the incumbent.
 */
cr_status cr_prove(const cr_run *run, cr_best *best, cr_claim claim, cr_certificate *certificate,
                   cr_error *error);

#endif
