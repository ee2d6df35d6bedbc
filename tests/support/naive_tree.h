/* Version 2 word for word, as naive.h is for version 1. It takes only tiny instances. */
#ifndef CR_TESTS_NAIVE_TREE_H
#define CR_TESTS_NAIVE_TREE_H

#include "model/certificate.h"

enum { NAIVE_VERTICES = 12, NAIVE_EDGES = 32, NAIVE_PACKETS = 6, NAIVE_DEPTH = 16 };

/* What may be assumed. It starts with only `instance` set, and is copied by assignment. */
typedef struct {
    const cr_instance *instance;
    struct {
        uint64_t packets;
        cr_id ends[2];
        bool yes;
    } ties[NAIVE_DEPTH];
    size_t tie_count;
    uint64_t paid[NAIVE_EDGES];   /* packets */
    uint64_t closed[NAIVE_EDGES]; /* a bit for each packet set */
} naive_case;

void naive_assume(naive_case *known, const cr_step *split, bool yes);

/* The sinks of a packet set, and the vertices that are tied to a vertex or apart from it. */
uint64_t naive_sinks(const cr_instance *instance, uint64_t packets);
uint64_t naive_tied(const naive_case *known, uint64_t packets, cr_id vertex);
uint64_t naive_apart(const naive_case *known, uint64_t packets, cr_id vertex);

/* Whether a step's blocks are legal. If so, sets its value, and prunes unless `bound` is NULL. */
bool naive_step(naive_case *known, const cr_dual *dual, mpq_srcptr bound, mpq_ptr value);

/*
 * Whether the tree keeps every rule but `leaf`. If so, `proved` is as cr_check_tree sets it, and
 * `short_leaf` is the number of the first step that breaks `leaf`, from 1, with its value; or 0.
 */
bool naive_tree(const cr_instance *instance, const cr_case_tree *tree, mpq_srcptr bound,
                mpq_ptr proved, size_t *short_leaf, mpq_ptr short_value);

#endif
