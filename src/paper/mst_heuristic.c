/*
 * Mehlhorn's form of the heuristic. One breadth-first search grows a region around every terminal
 * at once. It meets the bridges between regions in order of length, as Kruskal's algorithm needs
 * them, and stops when the terminals are joined. It runs on the graph's core alone, since a
 * terminal outside the core has one way there.
 */
#include "paper/mst_heuristic.h"

#include <string.h>

#include "model/sets.h"
#include "paper/two_core.h"

/*
 * A vertex's label is 0 until it is reached. Then it is DEPTHS x (1 + the position of the nearest
 * terminal) + its depth modulo DEPTHS, which is enough to compare neighbours and keeps labels
 * small.
 */
enum { DEPTHS = 4 };

/* How many places ahead in the queue to ask for memory. */
enum { AHEAD = 8 };

/* One end of a tree edge, in its vertex's list. */
typedef struct {
    cr_arc arc;
    cr_id next; /* 1 + the position; 0 at the end */
} tree_link;

/* One worker's space. Arrays by vertex are all zeros between trees. */
typedef struct {
    cr_arena arena;
    const cr_graph *graph;
    cr_adjacency adjacency; /* of the core */
    const cr_arc *inward;
    cr_tree_order order;
    cr_id_vector hanging; /* the terminals' ways to the core, where a label is 1 + a place here */
    cr_id *labels;
    bool *in_tree;
    cr_id *queue;
    size_t queued;
    cr_sets regions;
    cr_id *bridges; /* the arcs from one depth into other regions */
    cr_id *first_link;
    CR_VECTOR(tree_link) links;
    CR_VECTOR(cr_arc) stack;
    cr_lists trees;
} work_space;

typedef struct {
    const cr_graph *graph;
    cr_core core;
    cr_tree_order order;
    const cr_lists *terminals;
    const cr_control *control;
    work_space *spaces;
    unsigned *made_by; /* by tree */
} shared_work;

static cr_status prepare(work_space *work, const shared_work *all)
{
    const cr_graph *graph = all->graph;
    CR_NEW(&work->arena, work->labels, graph->vertex_count);
    CR_NEW(&work->arena, work->in_tree, graph->vertex_count);
    CR_NEW(&work->arena, work->queue, (size_t)graph->vertex_count + 2 * (size_t)AHEAD);
    CR_NEW(&work->arena, work->bridges, (size_t)graph->first[graph->vertex_count] + 1);
    CR_NEW(&work->arena, work->first_link, graph->vertex_count);
    CR_TRY(cr_sets_init(&work->arena, &work->regions, (size_t)graph->vertex_count + 1));
    work->graph = graph;
    work->adjacency = all->core.adjacency;
    work->inward = all->core.inward;
    work->order = all->order;
    return CR_OK;
}

static cr_status add_link(work_space *work, cr_id from, cr_arc arc)
{
    CR_PUSH(&work->arena, work->links, (tree_link){arc, work->first_link[from]});
    work->first_link[from] = (cr_id)work->links.count;
    return CR_OK;
}

static cr_status take_edge(work_space *work, cr_id from, cr_arc arc)
{
    if (work->order == CR_ANY_ORDER) {
        CR_PUSH(&work->arena, work->trees.items, arc.edge);
        return CR_OK;
    }
    CR_TRY(add_link(work, from, arc));
    return add_link(work, arc.to, (cr_arc){from, arc.edge});
}

static cr_id at_depth(cr_id label, cr_id depth)
{
    return label / DEPTHS * DEPTHS + depth % DEPTHS;
}

/* Steps towards the nearest terminal, which is in the tree from the start. */
static cr_status take_way_home(work_space *work, cr_id vertex)
{
    while (!work->in_tree[vertex]) {
        cr_id nearer = at_depth(work->labels[vertex], work->labels[vertex] + DEPTHS - 1);
        const cr_arc *arc = &work->adjacency.arcs[work->adjacency.first[vertex]];
        while (work->labels[arc->to] != nearer)
            arc++;
        work->in_tree[vertex] = true;
        CR_TRY(take_edge(work, vertex, *arc));
        vertex = arc->to;
    }
    return CR_OK;
}

/* Offers those of the bridges that end at this depth. */
static cr_status offer_bridges(work_space *work, size_t count, cr_id depth)
{
    for (size_t i = 0; i < count; i++) {
        cr_arc arc = work->adjacency.arcs[work->bridges[i]];
        if (work->labels[arc.to] % DEPTHS != depth % DEPTHS)
            continue;
        cr_edge ends = work->graph->edges[arc.edge];
        if (!cr_sets_join(&work->regions, work->labels[ends.from] / DEPTHS,
                          work->labels[ends.to] / DEPTHS))
            continue;
        CR_TRY(take_edge(work, ends.from, (cr_arc){ends.to, arc.edge}));
        CR_TRY(take_way_home(work, ends.from));
        CR_TRY(take_way_home(work, ends.to));
    }
    return CR_OK;
}

/*
 * Scans the queue from `next` to its present end, and returns the number of bridges. Whether a
 * neighbour is new cannot be predicted, so the loop writes always and counts without a branch.
 */
static size_t scan_depth(work_space *work, size_t next, cr_id depth)
{
    const cr_adjacency adjacency = work->adjacency;
    cr_id *labels = work->labels, *queue = work->queue, *bridges = work->bridges;
    size_t queued = work->queued, count = 0;
    for (; next < work->queued; next++) {
        __builtin_prefetch(&adjacency.first[queue[next + AHEAD + AHEAD]]);
        __builtin_prefetch(&adjacency.arcs[adjacency.first[queue[next + AHEAD]]]);
        cr_id vertex = queue[next], deeper = at_depth(labels[vertex], depth + 1);
        for (cr_id i = adjacency.first[vertex], end = adjacency.end[vertex]; i < end; i++) {
            cr_id neighbour = adjacency.arcs[i].to, is_new = labels[neighbour] == 0;
            cr_id label = labels[neighbour] | (deeper & -is_new);
            labels[neighbour] = label;
            queue[queued] = neighbour;
            queued += is_new;
            bridges[count] = i;
            count += (label ^ deeper) >= DEPTHS;
        }
    }
    work->queued = queued;
    return count;
}

/* Moves a terminal inwards, until it meets an earlier one's way or starts a region in the core. */
static cr_status climb(work_space *work, cr_id *vertex)
{
    for (; !work->labels[*vertex]; *vertex = work->inward[*vertex].to) {
        if (work->inward[*vertex].to == CR_NONE) {
            work->queue[work->queued++] = *vertex;
            work->labels[*vertex] = DEPTHS * (cr_id)work->queued;
            work->in_tree[*vertex] = true;
            break;
        }
        CR_PUSH(&work->arena, work->hanging, *vertex);
        work->labels[*vertex] = (cr_id)work->hanging.count;
    }
    return CR_OK;
}

/* The first terminal's way to the core is needed only up to the last place where another joins. */
static cr_status bring_to_core(work_space *work, cr_ids terminals)
{
    size_t first_way = 0, needed = 0;
    for (size_t i = 0; i < terminals.count; i++) {
        cr_id end = terminals.at[i];
        CR_TRY(climb(work, &end));
        if (i == 0)
            first_way = work->hanging.count;
        else if (work->inward[end].to == CR_NONE)
            needed = first_way;
        else if (work->labels[end] > needed && work->labels[end] <= first_way)
            needed = work->labels[end] - 1;
    }
    for (size_t i = 0; i < work->hanging.count; i++) {
        cr_id vertex = work->hanging.at[i];
        work->labels[vertex] = 0;
        if (i < needed || i >= first_way)
            CR_TRY(take_edge(work, vertex, work->inward[vertex]));
    }
    work->hanging.count = 0;
    return CR_OK;
}

static cr_status join_regions(work_space *work)
{
    size_t next = 0, regions = work->queued;
    for (cr_id depth = 0; next < work->queued && work->regions.unions + 1 < regions; depth++) {
        size_t end = work->queued, bridges = scan_depth(work, next, depth);
        CR_TRY(offer_bridges(work, bridges, depth));
        CR_TRY(offer_bridges(work, bridges, depth + 1));
        next = end;
    }
    return CR_OK;
}

/* After a wide search it is quicker to clear every vertex in order. */
static void forget_search(work_space *work)
{
    size_t vertices = work->graph->vertex_count;
    if (work->queued > vertices / 16) {
        memset(work->labels, 0, vertices * sizeof *work->labels);
        memset(work->in_tree, 0, vertices * sizeof *work->in_tree);
        work->queued = 0;
    }
    while (work->queued > 0) {
        cr_id vertex = work->queue[--work->queued];
        work->labels[vertex] = 0;
        work->in_tree[vertex] = false;
    }
    cr_sets_undo(&work->regions, 0);
}

static cr_status list_in_preorder(work_space *work, cr_id root)
{
    CR_PUSH(&work->arena, work->stack, (cr_arc){root, CR_NONE});
    while (work->stack.count > 0) {
        cr_arc arrival = work->stack.at[--work->stack.count];
        if (arrival.edge != CR_NONE)
            CR_PUSH(&work->arena, work->trees.items, arrival.edge);
        for (cr_id link = work->first_link[arrival.to]; link;
             link = work->links.at[link - 1].next) {
            cr_arc arc = work->links.at[link - 1].arc;
            if (arc.edge != arrival.edge)
                CR_PUSH(&work->arena, work->stack, arc);
        }
        work->first_link[arrival.to] = 0;
    }
    work->links.count = 0;
    return CR_OK;
}

static cr_status grow_tree(void *context, size_t index, unsigned worker, cr_error *error)
{
    shared_work *all = context;
    work_space *work = &all->spaces[worker];
    cr_ids terminals = cr_list(all->terminals, index);
    CR_TRY(cr_poll(all->control, error));
    if (!work->graph)
        CR_TRY(prepare(work, all));
    CR_TRY(bring_to_core(work, terminals));
    CR_TRY(join_regions(work));
    forget_search(work);
    if (terminals.count > 1 && work->order == CR_PREORDER)
        CR_TRY(list_in_preorder(work, terminals.at[0]));
    all->made_by[index] = worker;
    return cr_lists_close(&work->arena, &work->trees);
}

/* Each worker met its trees in ascending order. */
static cr_status gather(cr_arena *arena, const shared_work *all, unsigned workers, cr_lists *trees)
{
    size_t *gathered;
    CR_NEW(arena, gathered, workers);
    for (cr_id i = 0; i < cr_lists_count(all->terminals); i++) {
        unsigned worker = all->made_by[i];
        CR_TRY(cr_lists_add(arena, trees, cr_list(&all->spaces[worker].trees, gathered[worker]++)));
    }
    return CR_OK;
}

cr_status cr_steiner_trees(cr_arena *arena, const cr_graph *graph, cr_adjacency adjacency,
                           const cr_lists *terminals, cr_tree_order order,
                           const cr_control *control, cr_lists *trees, cr_error *error)
{
    size_t count = cr_lists_count(terminals);
    unsigned workers = cr_workers(control, count);
    shared_work all = {.graph = graph, .order = order, .terminals = terminals, .control = control};
    CR_TRY(cr_core_find(arena, graph->vertex_count, adjacency, &all.core));
    CR_NEW(arena, all.spaces, workers);
    CR_NEW(arena, all.made_by, count);
    cr_status status = cr_parallel_for(control, count, grow_tree, &all, error);
    if (status == CR_OK)
        status = gather(arena, &all, workers, trees);
    for (unsigned worker = 0; worker < workers; worker++)
        cr_arena_free(&all.spaces[worker].arena);
    return status;
}
