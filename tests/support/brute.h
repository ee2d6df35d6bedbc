/* The optimum of a small instance, by trying every tree for every group. It shares no solver code.
 */
#ifndef CR_TESTS_BRUTE_H
#define CR_TESTS_BRUTE_H

#include "model/instance.h"

/* The instance is feasible, with at most 64 vertices and packets. Quick up to about 15 edges. */
void brute_optimum(const cr_instance *instance, mpq_ptr optimum);

#endif
