/*
 * An edge is watched in one of two ways. At first it has one event in the queue, at the earliest
 * time that it could be tight, which is exact unless a cluster is inactive in between. If it is not
 * tight then, its slack is shared out between its clusters, and it is looked at again when either
 * has grown by its share. Shares wait on the cluster's own clock, so sleeping and waking are free.
 */
#include "solve/phase.h"

/* An event's item is the vertex that the edge `detail` may reach, or else one of these. */
#define MEETING (CR_NONE - 1) /* the edge `detail` may join two clusters */
#define ALARM CR_NONE         /* a share of the cluster `detail` may be due */

enum { BATCHES_PER_POLL = 4096 };

cr_status cr_moats_new(const cr_graph *graph, cr_moats **moats)
{
    cr_arena arena = {0};
    *moats = cr_alloc(&arena, 1, sizeof **moats);
    cr_moat_vertex *vertices = cr_alloc(&arena, graph->vertex_count, sizeof *vertices);
    cr_id *splits = cr_alloc(&arena, graph->edge_count, sizeof *splits);
    if (!*moats || !vertices || !splits) {
        cr_arena_free(&arena);
        *moats = NULL;
        return CR_NO_MEMORY;
    }
    (*moats)->graph = graph;
    (*moats)->vertices = vertices;
    (*moats)->splits = splits;
    (*moats)->arena = arena;
    return CR_OK;
}

void cr_moats_free(cr_moats *moats)
{
    if (!moats)
        return;
    cr_arena arena = moats->arena;
    cr_clusters_free(&moats->clusters);
    cr_arena_free(&arena);
}

static inline cr_int first_slack(cr_moats *moats, cr_id edge)
{
    cr_arena *phase = &moats->clusters.phase;
    cr_int slack = cr_mul(phase, moats->doubled_factor, moats->graph->cost[edge]);
    if (!moats->load)
        return slack;
    return cr_sub(phase, slack, cr_add(phase, moats->load[edge], moats->load[edge]));
}

/* NULL for a vertex that no cluster has reached. */
static inline cr_region *cluster_at(const cr_moats *moats, cr_id vertex)
{
    cr_id state = moats->vertices[vertex].state;
    return state < CR_REACHED ? NULL : cr_cluster_of(&moats->clusters, state - CR_REACHED);
}

static inline cr_status schedule(cr_moats *moats, cr_int time, cr_id item, cr_id detail)
{
    return cr_event_queue_push(&moats->arena, &moats->queue, (cr_event){time, item, detail});
}

/* Watches the edges of a vertex that has just joined an active cluster. */
static cr_status watch_edges(cr_moats *moats, cr_id vertex, bool is_terminal)
{
    const cr_graph *graph = moats->graph;
    cr_arena *phase = &moats->clusters.phase;
    const cr_region *cluster = cluster_at(moats, vertex);
    cr_int now = moats->clusters.now;
    for (cr_id a = graph->first[vertex]; a < graph->first[vertex + 1]; a++) {
        cr_arc arc = graph->arcs[a];
        cr_moat_vertex *other = &moats->vertices[arc.to];
        if (other->state >= CR_REACHED) {
            if (cluster_at(moats, arc.to) == cluster || (is_terminal && arc.to > vertex))
                continue;
            cr_int gap = cr_sub(phase, first_slack(moats, arc.edge), cr_depth(moats, other));
            CR_TRY(schedule(moats, cr_add(phase, now, cr_half(phase, gap)), MEETING, arc.edge));
            continue;
        }
        cr_int time = cr_add(phase, now, first_slack(moats, arc.edge));
        if (other->state == CR_UNSEEN) {
            CR_PUSH(&moats->arena, moats->seen, arc.to);
            other->state = CR_AWAITED;
        } else if (other->state == CR_AWAITED && !cr_less(time, other->mark)) {
            continue;
        }
        other->mark = time;
        CR_TRY(schedule(moats, time, arc.to, arc.edge));
    }
    return CR_OK;
}

static cr_status absorb(cr_moats *moats, cr_id from, cr_id vertex, cr_id edge)
{
    cr_region *cluster = cluster_at(moats, from);
    cr_id state = moats->vertices[from].state;
    CR_TRY(cr_cluster_close_moat(&moats->clusters, cluster));
    moats->vertices[vertex] =
        (cr_moat_vertex){cr_region_clock(&moats->clusters, state - CR_REACHED), state, edge};
    CR_PUSH(&moats->arena, moats->arrivals, (cr_arrival){vertex, cluster->moat});
    return watch_edges(moats, vertex, false);
}

/* Makes sure that the queue comes back to an active cluster by the time its first share is due. */
static cr_status set_alarm(cr_moats *moats, cr_region *cluster)
{
    cr_clusters *clusters = &moats->clusters;
    if (!cluster->open || cluster->shares.count == 0)
        return CR_OK;
    cr_int wait = cr_sub(&clusters->phase, cluster->shares.at[0].time,
                         cr_region_clock(clusters, cluster->timer));
    cr_int time = cr_add(&clusters->phase, clusters->now, wait);
    if (cluster->alarm_set && !cr_less(time, cluster->alarm))
        return CR_OK;
    cluster->alarm_set = true;
    cluster->alarm = time;
    return schedule(moats, time, ALARM, cluster->cluster);
}

static cr_status merge(cr_moats *moats, cr_id a, cr_id b, cr_id edge)
{
    CR_PUSH(&moats->arena, moats->bridges, edge);
    CR_TRY(cr_clusters_merge(&moats->clusters, moats->vertices[a].state - CR_REACHED,
                             moats->vertices[b].state - CR_REACHED));
    return set_alarm(moats, cluster_at(moats, a));
}

/* A share's detail is its date, and a last bit that is set if the share is empty. */
static cr_status give_share(cr_moats *moats, cr_region *cluster, cr_id edge, cr_int share)
{
    cr_clusters *clusters = &moats->clusters;
    cr_int due = cr_add(&clusters->phase, cr_region_clock(clusters, cluster->timer), share);
    cr_event event = {due, edge, moats->splits[edge] << 1 | cr_is_zero(share)};
    CR_TRY(cr_event_heap_push(&clusters->phase, &cluster->shares, event));
    return set_alarm(moats, cluster);
}

static inline cr_int slack_left(cr_moats *moats, cr_id edge, cr_id a, cr_id b)
{
    cr_arena *phase = &moats->clusters.phase;
    return cr_sub(
        phase, first_slack(moats, edge),
        cr_add(phase, cr_depth(moats, &moats->vertices[a]), cr_depth(moats, &moats->vertices[b])));
}

/* The vertex was not reached when expected, so the offers that it turned down count after all. */
static cr_status contest(cr_moats *moats, cr_id vertex)
{
    const cr_graph *graph = moats->graph;
    moats->vertices[vertex].state = CR_CONTESTED;
    for (cr_id a = graph->first[vertex]; a < graph->first[vertex + 1]; a++) {
        cr_arc arc = graph->arcs[a];
        cr_region *cluster = cluster_at(moats, arc.to);
        if (cluster)
            CR_TRY(
                give_share(moats, cluster, arc.edge, slack_left(moats, arc.edge, vertex, arc.to)));
    }
    return CR_OK;
}

/*
 * Takes an edge that is tight and leaves an active cluster, and otherwise shares out its slack. An
 * active cluster gets all of it from an inactive one, unless it has just woken with an empty share.
 * So every second look halves the slack, even if the two take turns.
 */
static cr_status examine(cr_moats *moats, cr_id edge, bool just_woken)
{
    cr_edge ends = moats->graph->edges[edge];
    cr_region *near = cluster_at(moats, ends.from);
    cr_region *far = cluster_at(moats, ends.to);
    if (near == far)
        return CR_OK;
    if (!near || (far && far->open && !near->open)) {
        ends = (cr_edge){ends.to, ends.from};
        far = near;
        near = cluster_at(moats, ends.from);
    }
    cr_int slack = slack_left(moats, edge, ends.from, ends.to);
    if (cr_is_zero(slack) && near->open)
        return far ? merge(moats, ends.from, ends.to, edge)
                   : absorb(moats, ends.from, ends.to, edge);
    if (moats->vertices[ends.to].state == CR_AWAITED)
        return contest(moats, ends.to);

    cr_arena *phase = &moats->clusters.phase;
    cr_int far_share = CR_ZERO;
    moats->splits[edge]++;
    if (far && (far->open || !near->open || just_woken))
        far_share = cr_half(phase, slack);
    if (far)
        CR_TRY(give_share(moats, far, edge, far_share));
    return give_share(moats, near, edge, cr_sub(phase, slack, far_share));
}

static cr_status ring_alarm(cr_moats *moats, cr_id region)
{
    cr_clusters *clusters = &moats->clusters;
    cr_region *cluster = &clusters->regions.at[region];
    if (cluster->cluster != region || !cluster->alarm_set ||
        !cr_equal(cluster->alarm, clusters->now))
        return CR_OK;
    while (cluster->cluster == region && cluster->open && cluster->shares.count > 0 &&
           !cr_less(cr_region_clock(clusters, cluster->timer), cluster->shares.at[0].time)) {
        cr_event share = cr_event_heap_pop(&cluster->shares);
        if ((share.detail & ~1U) == moats->splits[share.item] << 1)
            CR_TRY(examine(moats, share.item, share.detail & 1));
    }
    cluster->alarm_set = false;
    return set_alarm(moats, cr_cluster_of(clusters, region));
}

/* Events of one time lie all over the graph. Asking for their memory together hides the wait. */
static void prefetch(const cr_moats *moats, const cr_event_batch *batch)
{
    const cr_graph *graph = moats->graph;
    cr_id reached[CR_BATCH_SIZE];
    size_t count = 0;
    for (size_t i = 0; i < batch->count; i++) {
        cr_event event = batch->at[i];
        if (event.item == MEETING) {
            __builtin_prefetch(&graph->edges[event.detail]);
        } else if (event.item != ALARM) {
            __builtin_prefetch(&graph->first[event.item]);
            __builtin_prefetch(&graph->edges[event.detail]);
            reached[count] = event.item;
            count += moats->vertices[event.item].state < CR_REACHED;
        }
    }
    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(&graph->arcs[graph->first[reached[i]]]);
    for (size_t i = 0; i < count; i++) {
        for (cr_id a = graph->first[reached[i]]; a < graph->first[reached[i] + 1]; a++) {
            __builtin_prefetch(&moats->vertices[graph->arcs[a].to]);
            __builtin_prefetch(&graph->cost[graph->arcs[a].edge]);
            if (moats->load)
                __builtin_prefetch(&moats->load[graph->arcs[a].edge]);
        }
    }
}

static cr_status run_batch(cr_moats *moats, const cr_event_batch *batch)
{
    moats->clusters.now = batch->at[0].time;
    if (batch->count > 1)
        prefetch(moats, batch);
    for (size_t i = 0; i < batch->count && moats->clusters.active > 0; i++) {
        cr_event event = batch->at[i];
        if (event.item == ALARM)
            CR_TRY(ring_alarm(moats, event.detail));
        else if (event.item == MEETING || moats->vertices[event.item].state < CR_REACHED)
            CR_TRY(examine(moats, event.detail, false));
    }
    return CR_OK;
}

static cr_status place_terminal(cr_moats *moats, cr_id vertex, cr_id *region)
{
    if (moats->vertices[vertex].state == CR_UNSEEN) {
        CR_PUSH(&moats->arena, moats->seen, vertex);
        CR_TRY(cr_clusters_add(&moats->clusters, region));
        CR_PUSH(&moats->arena, moats->arrivals, (cr_arrival){vertex, *region});
        moats->vertices[vertex] = (cr_moat_vertex){CR_ZERO, CR_REACHED + *region, CR_NONE};
    }
    *region = moats->vertices[vertex].state - CR_REACHED;
    return CR_OK;
}

/* A cluster separates a group exactly when it separates two terminals listed side by side. */
static cr_status start_phase(cr_moats *moats, const cr_lists *terminals, cr_ids groups)
{
    for (size_t g = 0; g < groups.count; g++) {
        cr_ids members = cr_list(terminals, groups.at[g]);
        for (size_t i = 1; i < members.count; i++) {
            cr_id a;
            cr_id b;
            if (members.at[i - 1] == members.at[i])
                continue;
            CR_TRY(place_terminal(moats, members.at[i - 1], &a));
            CR_TRY(place_terminal(moats, members.at[i], &b));
            CR_TRY(cr_clusters_tie(&moats->clusters, a, b));
        }
    }
    for (size_t i = 0; i < moats->arrivals.count; i++)
        CR_TRY(watch_edges(moats, moats->arrivals.at[i].vertex, true));
    return CR_OK;
}

cr_status cr_moats_grow(cr_moats *moats, cr_slack slack, const cr_lists *terminals, cr_ids groups,
                        const cr_control *control, cr_error *error)
{
    for (size_t i = 0; i < moats->seen.count; i++)
        moats->vertices[moats->seen.at[i]].state = CR_UNSEEN;
    moats->seen.count = moats->bridges.count = moats->forest.count = moats->arrivals.count = 0;
    cr_event_queue_clear(&moats->queue);
    cr_clusters_reset(&moats->clusters);
    moats->doubled_factor = cr_add(&moats->clusters.phase, slack.factor, slack.factor);
    moats->load = slack.load;

    CR_TRY(start_phase(moats, terminals, groups));
    for (size_t batches = 0; moats->clusters.active > 0; batches++) {
        const cr_event_batch *batch;
        if (batches % BATCHES_PER_POLL == 0)
            CR_TRY(cr_poll(control, error));
        CR_TRY(cr_event_queue_take(&moats->arena, &moats->queue, &batch));
        if (!batch)
            return CR_FAIL(error, CR_INFEASIBLE, "no path joins the terminals of a group");
        CR_TRY(run_batch(moats, batch));
    }
    return cr_moats_trace_forest(moats);
}
