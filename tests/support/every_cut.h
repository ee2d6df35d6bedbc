/* The cut LP with every cut written out, solved in rationals. It shares no code with lp/. */
#ifndef CR_TESTS_EVERY_CUT_H
#define CR_TESTS_EVERY_CUT_H

#include "model/instance.h"

/* The instance is feasible. Quick up to about 6 vertices, 10 edges and 4 groups. */
void every_cut_optimum(const cr_instance *instance, mpq_ptr optimum);

#endif
