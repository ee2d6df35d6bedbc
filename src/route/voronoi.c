#include "route/voronoi.h"

typedef struct {
    cr_arena *arena;
    cr_searcher *searcher;
    cr_voronoi *voronoi;
    double limit;
    cr_id *last_in_cell;
} diagram;

static cr_id meld(cr_bridge *bridges, cr_id a, cr_id b)
{
    if (a == CR_NONE || b == CR_NONE)
        return a == CR_NONE ? b : a;
    cr_id top = bridges[b].price < bridges[a].price ? b : a, below = a ^ b ^ top;
    bridges[below].sibling = bridges[top].child;
    bridges[top].child = below;
    return top;
}

void cr_voronoi_hand_over(cr_voronoi *voronoi, cr_id from, cr_id to)
{
    voronoi->heap[to] = meld(voronoi->bridges.at, voronoi->heap[to], voronoi->heap[from]);
    voronoi->heap[from] = CR_NONE;
}

void cr_voronoi_pop(cr_voronoi *voronoi, cr_id node)
{
    cr_bridge *bridges = voronoi->bridges.at;
    cr_id pairs = CR_NONE, top = CR_NONE;
    for (cr_id next = bridges[voronoi->heap[node]].child; next != CR_NONE;) {
        cr_id first = next, second = bridges[first].sibling;
        next = second == CR_NONE ? CR_NONE : bridges[second].sibling;
        cr_id pair = meld(bridges, first, second);
        bridges[pair].sibling = pairs;
        pairs = pair;
    }
    while (pairs != CR_NONE) {
        cr_id pair = pairs;
        pairs = bridges[pair].sibling;
        top = meld(bridges, top, pair);
    }
    voronoi->heap[node] = top;
}

static cr_status add_bridge(diagram *build, double price, cr_id edge, cr_id near, cr_id far)
{
    cr_voronoi *voronoi = build->voronoi;
    cr_id bridge = (cr_id)voronoi->bridges.count;
    CR_PUSH(build->arena, voronoi->bridges, (cr_bridge){price, edge, near, far, CR_NONE, CR_NONE});
    voronoi->heap[near] = meld(voronoi->bridges.at, voronoi->heap[near], bridge);
    build->searcher->meter.work++;
    return CR_OK;
}

/* A bridge is found from its later end. No vertex on it is further out than half its price. */
static cr_status settle(diagram *build, cr_id vertex)
{
    cr_searcher *searcher = build->searcher;
    const cr_graph *graph = searcher->graph;
    cr_label own = searcher->frontier.labels[vertex];
    for (cr_id a = graph->first[vertex]; a < graph->first[vertex + 1]; a++) {
        cr_arc arc = graph->arcs[a];
        const cr_label *other = cr_frontier_label(&searcher->frontier, arc.to);
        bool settled = other && other->slot == CR_NONE;
        if (settled && other->origin == own.origin)
            continue;
        double further = own.distance + cr_solution_price(&searcher->solution, arc.edge);
        if (!settled) {
            if (2 * further < build->limit)
                cr_frontier_relax(&searcher->frontier, arc.to, further, arc.edge, own.origin);
            continue;
        }
        double price = further + other->distance;
        bool between_nodes = own.via == CR_NONE && other->via == CR_NONE;
        if (price >= build->limit || (between_nodes && (other->origin > own.origin ||
                                                        cr_marked(&searcher->edges, arc.edge))))
            continue;
        CR_TRY(add_bridge(build, price, arc.edge, own.origin, other->origin));
        CR_TRY(add_bridge(build, price, arc.edge, other->origin, own.origin));
    }
    cr_meter_visit(&searcher->meter, graph, vertex);
    return CR_OK;
}

cr_status cr_voronoi_build(cr_arena *arena, cr_searcher *searcher, const cr_key_tree *tree,
                           double limit, cr_voronoi *voronoi)
{
    diagram build = {arena, searcher, voronoi, limit, NULL};
    cr_frontier *frontier = &searcher->frontier;
    *voronoi = (cr_voronoi){.next_in_cell = searcher->place};
    CR_NEW(arena, voronoi->first_in_cell, tree->count);
    CR_NEW(arena, build.last_in_cell, tree->count);
    CR_NEW_NONE(arena, voronoi->heap, tree->count);
    cr_frontier_clear(frontier);
    for (cr_id node = 0; node < tree->count; node++) {
        cr_id vertex = tree->at[node].vertex;
        cr_frontier_plant(frontier, vertex, node);
        voronoi->first_in_cell[node] = build.last_in_cell[node] = vertex;
        voronoi->next_in_cell[vertex] = CR_NONE;
    }
    for (cr_id node = 0; node < tree->count; node++)
        CR_TRY(settle(&build, tree->at[node].vertex));
    while (frontier->waiting > 0 && !cr_meter_out(&searcher->meter)) {
        cr_id vertex = cr_frontier_advance(frontier, searcher->graph),
              node = frontier->labels[vertex].origin;
        voronoi->next_in_cell[build.last_in_cell[node]] = vertex;
        voronoi->next_in_cell[vertex] = CR_NONE;
        build.last_in_cell[node] = vertex;
        CR_TRY(settle(&build, vertex));
    }
    return CR_OK;
}
