/* Slow, plain tests of what a set of edges connects. */
#ifndef CR_TESTS_FORESTS_H
#define CR_TESTS_FORESTS_H

#include "model/instance.h"

/* Whether `given` and `edges`, less the one at index `without` (or SIZE_MAX), serve all `groups`.
 */
bool edges_connect(const cr_instance *instance, cr_ids given, cr_ids edges, size_t without,
                   cr_ids groups);

/* With `given`, the edges serve all `groups`, and each is needed. So none closes a cycle. */
void assert_minimal_forest(const cr_instance *instance, cr_ids given, cr_ids edges, cr_ids groups);

#endif
