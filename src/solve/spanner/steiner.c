/*
 * Mehlhorn's form of the heuristic. One breadth-first search grows a region around every terminal
 * at once. It meets the bridges between regions in order of length, as Kruskal's algorithm needs
 * them, and stops when the terminals are joined.
 */
#include "solve/spanner/steiner.h"

#include "model/sets.h"

typedef struct {
    cr_id region; /* 1 + the position of the nearest terminal; 0 if not reached */
    cr_id depth;
} voronoi_label;

/* One end of a tree edge, in its vertex's list. */
typedef struct {
    cr_id edge;
    cr_id next; /* 1 + the position; 0 at the end */
} tree_link;

/* One worker's space. Arrays by vertex are all zeros between trees. */
typedef struct {
    cr_arena arena;
    const cr_graph *graph;
    voronoi_label *labels;
    cr_id *via; /* the edge towards the nearest terminal; CR_NONE there, and once it is taken */
    cr_id *queue;
    size_t queued;
    cr_sets regions;
    cr_id_vector longer; /* bridges to the next depth, which wait for those within this one */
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

static cr_status prepare(grower *work, const cr_graph *graph)
{
    CR_NEW(&work->arena, work->labels, graph->vertex_count);
    CR_NEW(&work->arena, work->via, graph->vertex_count);
    CR_NEW(&work->arena, work->queue, graph->vertex_count);
    CR_NEW(&work->arena, work->first_link, graph->vertex_count);
    CR_TRY(cr_sets_init(&work->arena, &work->regions, (size_t)graph->vertex_count + 1));
    work->graph = graph;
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

static cr_status take_way_home(grower *work, cr_id vertex)
{
    while (work->via[vertex] != CR_NONE) {
        cr_id edge = work->via[vertex];
        work->via[vertex] = CR_NONE;
        CR_TRY(take_edge(work, edge));
        vertex = cr_other_end(work->graph, edge, vertex);
    }
    return CR_OK;
}

static cr_status offer_bridge(grower *work, cr_id edge)
{
    cr_edge ends = work->graph->edges[edge];
    if (!cr_sets_join(&work->regions, work->labels[ends.from].region, work->labels[ends.to].region))
        return CR_OK;
    CR_TRY(take_edge(work, edge));
    CR_TRY(take_way_home(work, ends.from));
    return take_way_home(work, ends.to);
}

static void reach(grower *work, cr_id vertex, voronoi_label label, cr_id via)
{
    work->labels[vertex] = label;
    work->via[vertex] = via;
    work->queue[work->queued++] = vertex;
}

static cr_status scan(grower *work, cr_adjacency adjacency, cr_id vertex)
{
    voronoi_label own = work->labels[vertex];
    for (cr_id i = adjacency.first[vertex]; i < adjacency.end[vertex]; i++) {
        cr_arc arc = adjacency.arcs[i];
        voronoi_label other = work->labels[arc.to];
        if (other.region == 0)
            reach(work, arc.to, (voronoi_label){own.region, own.depth + 1}, arc.edge);
        else if (other.region != own.region && other.depth == own.depth)
            CR_TRY(offer_bridge(work, arc.edge));
        else if (other.region != own.region && other.depth > own.depth)
            CR_PUSH(&work->arena, work->longer, arc.edge);
    }
    return CR_OK;
}

static cr_status join_regions(grower *work, cr_adjacency adjacency, cr_ids terminals)
{
    for (cr_id i = 0; i < terminals.count; i++)
        reach(work, terminals.at[i], (voronoi_label){i + 1, 0}, CR_NONE);
    size_t next = 0;
    while (next < work->queued && work->regions.unions + 1 < terminals.count) {
        work->longer.count = 0;
        for (size_t end = work->queued; next < end; next++)
            CR_TRY(scan(work, adjacency, work->queue[next]));
        for (size_t i = 0; i < work->longer.count; i++)
            CR_TRY(offer_bridge(work, work->longer.at[i]));
    }
    while (work->queued > 0)
        work->labels[work->queue[--work->queued]].region = 0;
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
        CR_TRY(prepare(work, all->graph));
    CR_TRY(join_regions(work, all->adjacency, terminals));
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
