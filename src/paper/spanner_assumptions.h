/* What the paper assumes of a group spanner's input. A failure is CR_BAD_INPUT, and says where. */
#ifndef CR_PAPER_SPANNER_ASSUMPTIONS_H
#define CR_PAPER_SPANNER_ASSUMPTIONS_H

#include "model/instance.h"

/* All edges cost the same, and every vertex is in a group. */
cr_status cr_spanner_applies(const cr_instance *instance, cr_error *error);

/*
 * Every vertex with an edge is in a group of two or more terminals. Without this the spanner can
 * still be built, but a Steiner forest may be far smaller than it.
 */
cr_status cr_spanner_size_is_bounded(const cr_instance *instance, cr_error *error);

#endif
