/* Instances with unit costs, for the spanner: built by hand, or seeded. Vertices are 0, 1, ... */
#ifndef CR_TESTS_UNWEIGHTED_H
#define CR_TESTS_UNWEIGHTED_H

#include "model/builder.h"
#include "model/random.h"
#include "tests/support/testing.h"

/* The vertices are named from "1", and joined in a path in that order if `path` is set. */
cr_builder unweighted_start(cr_id vertices, bool path);

void unweighted_edge(cr_builder *builder, cr_id from, cr_id to);

/* Group gN wants a common core, and a packet of its own that weighs N + 1. */
void unweighted_group(cr_builder *builder, cr_ids terminals);

cr_instance unweighted_finish(cr_builder *builder);

/*
 * A sunflower of 1 to 12 groups that the paper's theorem covers, with loops and parallel edges, in
 * one to three components. The spanning forest is made of paths, so that many terminals lie far
 * apart in it.
 */
cr_instance unweighted_sample(uint64_t seed);

#endif
