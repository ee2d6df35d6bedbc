#include "graph/clusters.h"

cr_status cr_clusterer_init(cr_arena *arena, cr_clusterer *clusterer, cr_id vertex_count)
{
    CR_TRY(cr_sets_init(arena, &clusterer->overlap, vertex_count));
    CR_TRY(cr_marks_init(arena, &clusterer->seen, vertex_count));
    CR_NEW(arena, clusterer->cluster_of, vertex_count);
    return CR_OK;
}

/* Lists each terminal once, and joins those of each group. */
static cr_status gather(cr_arena *scratch, cr_clusterer *clusterer, cr_needs groups,
                        cr_id_vector *terminals)
{
    cr_sets_undo(&clusterer->overlap, 0);
    cr_marks_clear(&clusterer->seen);
    for (size_t g = 0; g < groups.which.count; g++) {
        cr_ids group = cr_need(groups, g);
        for (size_t i = 0; i < group.count && group.count > 1; i++) {
            cr_sets_join(&clusterer->overlap, group.at[0], group.at[i]);
            if (cr_mark(&clusterer->seen, group.at[i]))
                CR_PUSH(scratch, *terminals, group.at[i]);
        }
    }
    return CR_OK;
}

static cr_status add_clusters(cr_arena *scratch, cr_arena *arena, cr_clusterer *clusterer,
                              cr_needs groups, cr_lists *clusters, cr_id_vector *added)
{
    cr_id_vector terminals = {0};
    CR_TRY(gather(scratch, clusterer, groups, &terminals));
    cr_id *keys, count = 0;
    CR_NEW(scratch, keys, terminals.count);
    cr_marks_clear(&clusterer->seen);
    for (size_t i = 0; i < terminals.count; i++) {
        cr_id set = cr_sets_find(&clusterer->overlap, terminals.at[i]);
        if (cr_mark(&clusterer->seen, set))
            clusterer->cluster_of[set] = count++;
        keys[i] = clusterer->cluster_of[set];
    }
    cr_lists members;
    CR_TRY(cr_lists_bucket(scratch, (cr_ids){keys, terminals.count}, count, &members));
    for (cr_id cluster = 0; cluster < count; cluster++) {
        cr_ids positions = cr_list(&members, cluster);
        for (size_t i = 0; i < positions.count; i++)
            CR_PUSH(arena, clusters->items, terminals.at[positions.at[i]]);
        CR_PUSH(arena, *added, cr_lists_count(clusters));
        CR_TRY(cr_lists_close(arena, clusters));
    }
    return CR_OK;
}

cr_status cr_clusters_add(cr_arena *arena, cr_clusterer *clusterer, cr_needs groups,
                          cr_lists *clusters, cr_id_vector *added)
{
    cr_arena scratch = {0};
    cr_status status = add_clusters(&scratch, arena, clusterer, groups, clusters, added);
    cr_arena_free(&scratch);
    return status;
}
