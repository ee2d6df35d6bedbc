/* Random trees of cases on tiny instances, and what must hold for the checker's verdict on any. */
#ifndef CR_TESTS_TREES_H
#define CR_TESTS_TREES_H

#include "model/random.h"
#include "tests/support/masks.h"
#include "tests/support/naive_tree.h"
#include "tests/support/sample.h"

enum { TRIAL_SETS = 4 };

/* It must not move once it is open. */
typedef struct {
    cr_instance instance;
    cr_random random;
    uint64_t sets[TRIAL_SETS]; /* the packet sets to use: demands, parts of them, and others */
    size_t set_count;          /* they are distinct */
    mpq_t optimum, target;     /* the target starts just above the optimum */
    mpq_t proved;
    cr_certificate certificate;
    size_t partial_prunes; /* that ruled out some edges, and left a value below the target */
} tree_trial;

/* Adds the blocks of a `leaf` or a `prune`. */
typedef void step_filler(tree_trial *t, const naive_case *known, cr_dual *dual);

void trial_open(tree_trial *t, sample_options options);
void trial_close(tree_trial *t);

static inline cr_id trial_below(tree_trial *t, size_t bound)
{
    return cr_random_below(&t->random, (uint32_t)bound);
}

/* A member of the set, or any vertex if it is empty. */
cr_id trial_vertex(tree_trial *t, uint64_t vertices);

/* An empty block. Its packets need not be whole classes. */
cr_forest_block trial_forest(uint64_t packets, cr_fraction unit);
cr_block trial_moats(uint64_t packets, cr_id root, cr_int scale);

/* Up to `most` leaders, mostly sinks and mostly not tied, with price 0. */
void trial_leaders(tree_trial *t, const naive_case *known, cr_id most, cr_forest_block *block);

/* Grows the certificate's tree, with at most `depth` splits and prunes on a path. */
void trial_grow(tree_trial *t, unsigned depth, step_filler *fill);

/*
 * Whether the checker accepts the tree for the target. Asserts that the naive one agrees in every
 * figure, and that `proved` is at most the optimum, and holds as a bound of its own.
 */
bool trial_check(tree_trial *t, const cr_case_tree *tree);

/* How many seeds a test takes: `usual`, times $COVROUTE_EFFORT if that is set. */
uint64_t trial_count(uint64_t usual);

#endif
