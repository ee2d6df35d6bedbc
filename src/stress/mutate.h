/* Small random changes to an instance. */
#ifndef CR_STRESS_MUTATE_H
#define CR_STRESS_MUTATE_H

#include "stress/random.h"
#include "stress/sketch.h"

/*
 * Changes costs, weights, edges or terminals, and never the vertices or what each group demands.
 * It adds no loop, parallel edge, zero or oddity. With `fixed_costs`, equal costs stay equal.
 */
void cr_mutate(cr_sketch *sketch, bool fixed_costs, cr_dice *dice);

#endif
