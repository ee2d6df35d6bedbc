/*
 * A searcher's forest with each tree hung from a terminal, and its vertices numbered in preorder.
 * Terminals and branching vertices are key vertices, and the paths between them are key paths.
 */
#ifndef CR_ROUTE_KEY_PATHS_H
#define CR_ROUTE_KEY_PATHS_H

#include "route/searcher.h"

typedef struct {
    cr_id vertex;
    cr_id parent, edge; /* the node above and the edge to it; CR_NONE at a root */
    cr_id end;          /* one past the last node below this one */
    double price;       /* of `edge` */
    bool terminal, key;
} cr_node;

typedef CR_VECTOR(cr_node) cr_key_tree;

/*
 * The forest must be pruned for these needs. Afterwards the searcher's `edges` marks its edges,
 * `vertices` marks its vertices, and `place` gives their nodes.
 */
cr_status cr_key_tree_build(cr_arena *arena, cr_searcher *searcher, cr_needs needs,
                            cr_key_tree *tree);

#endif
