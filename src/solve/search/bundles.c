#include "solve/search/bundles.h"

cr_status cr_bundler_init(cr_arena *arena, cr_bundler *bundler, cr_id vertex_count)
{
    CR_TRY(cr_sets_init(arena, &bundler->overlap, vertex_count));
    CR_TRY(cr_marks_init(arena, &bundler->seen, vertex_count));
    CR_NEW(arena, bundler->bundle_of, vertex_count);
    return CR_OK;
}

/* Lists each terminal once, and joins those of each group. */
static cr_status gather(cr_arena *scratch, cr_bundler *bundler, cr_needs groups,
                        cr_id_vector *terminals)
{
    cr_sets_undo(&bundler->overlap, 0);
    cr_marks_clear(&bundler->seen);
    for (size_t g = 0; g < groups.which.count; g++) {
        cr_ids group = cr_need(groups, g);
        for (size_t i = 0; i < group.count && group.count > 1; i++) {
            cr_sets_join(&bundler->overlap, group.at[0], group.at[i]);
            if (cr_mark(&bundler->seen, group.at[i]))
                CR_PUSH(scratch, *terminals, group.at[i]);
        }
    }
    return CR_OK;
}

static cr_status add_bundles(cr_arena *scratch, cr_arena *arena, cr_bundler *bundler,
                             cr_needs groups, cr_lists *bundles, cr_id_vector *added)
{
    cr_id_vector terminals = {0};
    CR_TRY(gather(scratch, bundler, groups, &terminals));
    cr_id *keys, count = 0;
    CR_NEW(scratch, keys, terminals.count);
    cr_marks_clear(&bundler->seen);
    for (size_t i = 0; i < terminals.count; i++) {
        cr_id set = cr_sets_find(&bundler->overlap, terminals.at[i]);
        if (cr_mark(&bundler->seen, set))
            bundler->bundle_of[set] = count++;
        keys[i] = bundler->bundle_of[set];
    }
    cr_lists members;
    CR_TRY(cr_lists_bucket(scratch, (cr_ids){keys, terminals.count}, count, &members));
    for (cr_id bundle = 0; bundle < count; bundle++) {
        cr_ids positions = cr_list(&members, bundle);
        for (size_t i = 0; i < positions.count; i++)
            CR_PUSH(arena, bundles->items, terminals.at[positions.at[i]]);
        CR_PUSH(arena, *added, cr_lists_count(bundles));
        CR_TRY(cr_lists_close(arena, bundles));
    }
    return CR_OK;
}

cr_status cr_bundles_add(cr_arena *arena, cr_bundler *bundler, cr_needs groups, cr_lists *bundles,
                         cr_id_vector *added)
{
    cr_arena scratch = {0};
    cr_status status = add_bundles(&scratch, arena, bundler, groups, bundles, added);
    cr_arena_free(&scratch);
    return status;
}
