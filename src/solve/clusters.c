#include "solve/clusters.h"

void cr_clusters_reset(cr_clusters *clusters)
{
    cr_arena_free(&clusters->phase);
    clusters->now = CR_ZERO;
    clusters->active = clusters->merges = 0;
    clusters->regions.count = clusters->ties.count = clusters->moats.count = 0;
}

cr_status cr_clusters_add(cr_clusters *clusters, cr_id *region)
{
    cr_id id = *region = (cr_id)clusters->regions.count;
    CR_PUSH(&clusters->arena, clusters->moats, (cr_moat){CR_ZERO, CR_NONE});
    CR_PUSH(
        &clusters->arena, clusters->regions,
        (cr_region){
            .cluster = id, .moat = id, .next = id, .size = 1, .merge_order = CR_NONE, .timer = id});
    return CR_OK;
}

static cr_status add_tie_end(cr_clusters *clusters, cr_id near, cr_id far)
{
    cr_region *region = &clusters->regions.at[near];
    CR_PUSH(&clusters->arena, clusters->ties, (cr_tie){far, region->ties});
    region->ties = (cr_id)clusters->ties.count;
    region->size++;
    clusters->active += region->open++ == 0;
    return CR_OK;
}

cr_status cr_clusters_tie(cr_clusters *clusters, cr_id a, cr_id b)
{
    CR_TRY(add_tie_end(clusters, a, b));
    return add_tie_end(clusters, b, a);
}

/* Renames the regions of `small`, whose clocks go on as they were. Returns the ties closed. */
static cr_id take_regions(cr_clusters *clusters, cr_id large, cr_id small, cr_int lead)
{
    cr_region *regions = clusters->regions.at;
    cr_id closed = 0;
    cr_id id = small;
    do {
        for (cr_id at = regions[id].ties; at; at = clusters->ties.at[at - 1].previous)
            closed += regions[clusters->ties.at[at - 1].other].cluster == large;
        id = regions[id].next;
    } while (id != small);
    do {
        regions[id].cluster = large;
        regions[id].lead = cr_add(&clusters->phase, regions[id].lead, lead);
        id = regions[id].next;
    } while (id != small);
    cr_id after_small = regions[small].next;
    regions[small].next = regions[large].next;
    regions[large].next = after_small;
    return closed;
}

/* Moves the shorter heap of shares into the longer, and leaves that with `large`. */
static cr_status take_shares(cr_clusters *clusters, cr_region *large, cr_region *small)
{
    cr_arena *phase = &clusters->phase;
    bool swap = small->shares.count > large->shares.count;
    cr_event_heap moving = swap ? large->shares : small->shares;
    cr_id old_timer = swap ? large->timer : small->timer;
    if (swap) {
        large->shares = small->shares;
        large->timer = small->timer;
    }
    small->shares = (cr_event_heap){0};
    cr_int shift = cr_sub(phase, clusters->regions.at[large->timer].lead,
                          clusters->regions.at[old_timer].lead);
    for (size_t i = 0; i < moving.count; i++) {
        moving.at[i].time = cr_add(phase, moving.at[i].time, shift);
        CR_TRY(cr_event_heap_push(phase, &large->shares, moving.at[i]));
    }
    cr_release(phase, moving.at);
    return CR_OK;
}

cr_status cr_clusters_merge(cr_clusters *clusters, cr_id a, cr_id b)
{
    cr_arena *phase = &clusters->phase;
    bool a_is_large = cr_cluster_of(clusters, a)->size >= cr_cluster_of(clusters, b)->size;
    cr_region *large = cr_cluster_of(clusters, a_is_large ? a : b);
    cr_region *small = cr_cluster_of(clusters, a_is_large ? b : a);

    CR_TRY(cr_cluster_close_moat(clusters, large));
    CR_TRY(cr_cluster_close_moat(clusters, small));
    cr_id inner = large->moat < small->moat ? large->moat : small->moat;
    large->moat = large->moat < small->moat ? small->moat : large->moat;
    clusters->moats.at[inner].parent = large->moat;

    cr_int clock = cr_region_clock(clusters, large->cluster);
    cr_int lead = cr_sub(phase, cr_region_clock(clusters, small->cluster), clock);
    small->merged_into = large->cluster;
    small->merge_order = (cr_id)clusters->merges++;
    small->merged_at = clock;
    cr_id closed = take_regions(clusters, large->cluster, small->cluster, lead);

    clusters->active -= (size_t)(large->open > 0) + (small->open > 0);
    large->open = (large->open - closed) + (small->open - closed);
    clusters->active += large->open > 0;
    large->clock = large->open ? cr_sub(phase, clusters->now, clock) : clock;
    large->size += small->size;
    return take_shares(clusters, large, small);
}

/* Follows both regions' merges, the earlier first. The last one followed is what joined them. */
cr_int cr_clusters_shared_growth(cr_clusters *clusters, cr_id a, cr_id b)
{
    const cr_region *regions = clusters->regions.at;
    if (regions[a].cluster != regions[b].cluster)
        return CR_ZERO;
    const cr_region *last;
    do {
        cr_id *earlier = regions[a].merge_order < regions[b].merge_order ? &a : &b;
        last = &regions[*earlier];
        *earlier = last->merged_into;
    } while (a != b);
    return cr_sub(&clusters->phase, cr_region_clock(clusters, a), last->merged_at);
}

void cr_clusters_free(cr_clusters *clusters)
{
    cr_arena_free(&clusters->phase);
    cr_arena_free(&clusters->arena);
}
