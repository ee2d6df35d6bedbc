/* A bundle is the terminals of groups that overlap in a chain. Any routing joins them in one tree.
 */
#ifndef CR_SOLVE_SEARCH_BUNDLES_H
#define CR_SOLVE_SEARCH_BUNDLES_H

#include "model/sets.h"
#include "solve/search/marks.h"

/* Sets of terminals, each of which must be connected: those of `lists` that `which` names. */
typedef struct {
    const cr_lists *lists;
    cr_ids which;
} cr_needs;

static inline cr_ids cr_need(cr_needs needs, size_t index)
{
    return cr_list(needs.lists, needs.which.at[index]);
}

/* Work space for one graph and one thread. */
typedef struct {
    cr_sets overlap;
    cr_marks seen;
    cr_id *bundle_of; /* by the representative of a set in `overlap` */
} cr_bundler;

cr_status cr_bundler_init(cr_arena *arena, cr_bundler *bundler, cr_id vertex_count);

/*
 * Adds each bundle of two or more terminals to `bundles`, and its index there to `added`. Bundles
 * and terminals keep the order in which they first appear.
 */
cr_status cr_bundles_add(cr_arena *arena, cr_bundler *bundler, cr_needs groups, cr_lists *bundles,
                         cr_id_vector *added);

#endif
