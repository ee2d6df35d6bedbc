/*
 * Mehlhorn's form of the heuristic. One breadth-first search grows a region around every terminal
 * at once. It meets the bridges between regions in order of length, as Kruskal's algorithm needs
 * them, and stops when the terminals are joined.
 */
#include "solve/spanner/steiner.h"

#include "model/sets.h"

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
    cr_id edge;
    cr_id next; /* 1 + the position; 0 at the end */
} tree_link;

/* One worker's space. Arrays by vertex are all zeros between trees. */
typedef struct {
    cr_arena arena;
    const cr_graph *graph;
    cr_adjacency adjacency;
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
} grower;

typedef struct {
    const cr_graph *graph;
    cr_adjacency adjacency;
    const cr_lists *terminals;
    const cr_control *control;
    grower *growers;
    unsigned *grown_by; /* by tree */
} forestry;

static cr_status prepare(grower *work, const cr_graph *graph, cr_adjacency adjacency)
{
    CR_NEW(&work->arena, work->labels, graph->vertex_count);
    CR_NEW(&work->arena, work->in_tree, graph->vertex_count);
    CR_NEW(&work->arena, work->queue, (size_t)graph->vertex_count + 2 * (size_t)AHEAD);
    CR_NEW(&work->arena, work->bridges, (size_t)graph->first[graph->vertex_count] + 1);
    CR_NEW(&work->arena, work->first_link, graph->vertex_count);
    CR_TRY(cr_sets_init(&work->arena, &work->regions, (size_t)graph->vertex_count + 1));
    work->graph = graph;
    work->adjacency = adjacency;
    return CR_OK;
}

static cr_status take_edge(grower *work, cr_id edge)
{
    const cr_id ends[] = {work->graph->edges[edge].from, work->graph->edges[edge].to};
    for (size_t i = 0; i < 2; i++) {
        CR_PUSH(&work->arena, work->links, (tree_link){edge, work->first_link[ends[i]]});
        work->first_link[ends[i]] = (cr_id)work->links.count;
    }
    return CR_OK;
}

static cr_id at_depth(cr_id label, cr_id depth)
{
    return label / DEPTHS * DEPTHS + depth % DEPTHS;
}

/* Steps towards the nearest terminal, which is in the tree from the start. */
static cr_status take_way_home(grower *work, cr_id vertex)
{
    while (!work->in_tree[vertex]) {
        cr_id nearer = at_depth(work->labels[vertex], work->labels[vertex] + DEPTHS - 1);
        const cr_arc *arc = &work->adjacency.arcs[work->adjacency.first[vertex]];
        while (work->labels[arc->to] != nearer)
            arc++;
        work->in_tree[vertex] = true;
        CR_TRY(take_edge(work, arc->edge));
        vertex = arc->to;
    }
    return CR_OK;
}

/* Offers those of the bridges that end at this depth. */
static cr_status offer_bridges(grower *work, size_t count, cr_id depth)
{
    for (size_t i = 0; i < count; i++) {
        cr_arc arc = work->adjacency.arcs[work->bridges[i]];
        if (work->labels[arc.to] % DEPTHS != depth % DEPTHS)
            continue;
        cr_edge ends = work->graph->edges[arc.edge];
        if (!cr_sets_join(&work->regions, work->labels[ends.from] / DEPTHS,
                          work->labels[ends.to] / DEPTHS))
            continue;
        CR_TRY(take_edge(work, arc.edge));
        CR_TRY(take_way_home(work, ends.from));
        CR_TRY(take_way_home(work, ends.to));
    }
    return CR_OK;
}

/*
 * Scans the queue from `next` to its present end, and returns the number of bridges. Whether a
 * neighbour is new cannot be predicted, so the loop writes always and counts without a branch.
 */
static size_t scan_depth(grower *work, size_t next, cr_id depth)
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

static cr_status join_regions(grower *work, cr_ids terminals)
{
    for (cr_id i = 0; i < terminals.count; i++) {
        work->labels[terminals.at[i]] = DEPTHS * (i + 1);
        work->in_tree[terminals.at[i]] = terminals.count > 1;
        work->queue[work->queued++] = terminals.at[i];
    }
    size_t next = 0;
    for (cr_id depth = 0; next < work->queued && work->regions.unions + 1 < terminals.count;
         depth++) {
        size_t end = work->queued, bridges = scan_depth(work, next, depth);
        CR_TRY(offer_bridges(work, bridges, depth));
        CR_TRY(offer_bridges(work, bridges, depth + 1));
        next = end;
    }
    while (work->queued > 0)
        work->labels[work->queue[--work->queued]] = 0;
    cr_sets_undo(&work->regions, 0);
    return CR_OK;
}

static cr_status list_in_preorder(grower *work, cr_id root)
{
    CR_PUSH(&work->arena, work->stack, (cr_arc){root, CR_NONE});
    while (work->stack.count > 0) {
        cr_arc arrival = work->stack.at[--work->stack.count];
        if (arrival.edge != CR_NONE)
            CR_PUSH(&work->arena, work->trees.items, arrival.edge);
        for (cr_id link = work->first_link[arrival.to]; link;
             link = work->links.at[link - 1].next) {
            cr_id edge = work->links.at[link - 1].edge;
            if (edge != arrival.edge)
                CR_PUSH(&work->arena, work->stack,
                        (cr_arc){cr_other_end(work->graph, edge, arrival.to), edge});
        }
        work->first_link[arrival.to] = 0;
        work->in_tree[arrival.to] = false;
    }
    work->links.count = 0;
    return CR_OK;
}

static cr_status grow_tree(void *context, size_t index, unsigned worker, cr_error *error)
{
    forestry *all = context;
    grower *work = &all->growers[worker];
    cr_ids terminals = cr_list(all->terminals, index);
    CR_TRY(cr_poll(all->control, error));
    if (!work->graph)
        CR_TRY(prepare(work, all->graph, all->adjacency));
    CR_TRY(join_regions(work, terminals));
    if (terminals.count > 1)
        CR_TRY(list_in_preorder(work, terminals.at[0]));
    all->grown_by[index] = worker;
    return cr_lists_close(&work->arena, &work->trees);
}

/* Each worker met its trees in ascending order. */
static cr_status gather(cr_arena *arena, const forestry *all, unsigned workers, cr_lists *trees)
{
    size_t *gathered;
    CR_NEW(arena, gathered, workers);
    for (cr_id i = 0; i < cr_lists_count(all->terminals); i++) {
        unsigned worker = all->grown_by[i];
        CR_TRY(
            cr_lists_add(arena, trees, cr_list(&all->growers[worker].trees, gathered[worker]++)));
    }
    return CR_OK;
}

cr_status cr_steiner_trees(cr_arena *arena, const cr_graph *graph, cr_adjacency adjacency,
                           const cr_lists *terminals, const cr_control *control, cr_lists *trees,
                           cr_error *error)
{
    size_t count = cr_lists_count(terminals);
    unsigned workers = cr_workers(control, count);
    forestry all = {
        .graph = graph, .adjacency = adjacency, .terminals = terminals, .control = control};
    CR_NEW(arena, all.growers, workers);
    CR_NEW(arena, all.grown_by, count);
    cr_status status = cr_parallel_for(control, count, grow_tree, &all, error);
    if (status == CR_OK)
        status = gather(arena, &all, workers, trees);
    for (unsigned worker = 0; worker < workers; worker++)
        cr_arena_free(&all.growers[worker].arena);
    return status;
}
