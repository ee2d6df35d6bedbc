/*
 * A hub is a vertex of high degree, and its spokes are its edges to vertices of much lower degree,
 * their tips. Work that is done for each packet set visits a spoke from its tip, and from its hub
 * only in order of cost, as far as the moats there reach. Otherwise it would be quadratic.
 *
 * So loads are kept in slots, each a sum that is not negative. The load on an edge is its own slot,
 * which has the edge's number. On a spoke it is that, plus its hub's slot, minus its relief slot.
 * A moat around the hub goes in the hub's slot, and also in the relief slot if it holds the tip.
 */
#ifndef CR_MODEL_HUBS_H
#define CR_MODEL_HUBS_H

#include "model/graph.h"

/* Hubs are numbered from 0. {0} stands for none. */
typedef struct {
    cr_id count;
    cr_id *of_vertex, *of_edge; /* the hub that it is, or is a spoke of; CR_NONE for none */
    cr_id *first; /* hub h's plain arcs start at first[2h], and its spokes at first[2h + 1] */
    cr_arc *arcs;
} cr_hubs;

/* A borrowed list. */
typedef struct {
    const cr_arc *at;
    size_t count;
} cr_arcs;

/* Finds none if the caller will make too few `passes` over the graph to repay the sorting. */
cr_status cr_hubs_find(cr_arena *arena, const cr_graph *graph, size_t passes, cr_hubs *hubs);

static inline cr_id cr_hub_at(const cr_hubs *hubs, cr_id vertex)
{
    return hubs->count ? hubs->of_vertex[vertex] : CR_NONE;
}

static inline cr_id cr_hub_of_spoke(const cr_hubs *hubs, cr_id edge)
{
    return hubs->count ? hubs->of_edge[edge] : CR_NONE;
}

/* Whether the arc runs along a spoke, from its tip to its hub. */
static inline bool cr_leads_to_hub(const cr_hubs *hubs, cr_arc arc)
{
    cr_id hub = cr_hub_of_spoke(hubs, arc.edge);
    return hub != CR_NONE && hub == cr_hub_at(hubs, arc.to);
}

/* A vertex's arcs in edge order, without its own spokes. */
static inline cr_arcs cr_plain_arcs(const cr_graph *graph, const cr_hubs *hubs, cr_id vertex)
{
    cr_id hub = cr_hub_at(hubs, vertex);
    const cr_id *first = hub == CR_NONE ? &graph->first[vertex] : &hubs->first[2 * (size_t)hub];
    return (cr_arcs){(hub == CR_NONE ? graph->arcs : hubs->arcs) + first[0], first[1] - first[0]};
}

/* The cheapest first. */
static inline cr_arcs cr_spokes(const cr_hubs *hubs, cr_id hub)
{
    const cr_id *first = &hubs->first[2 * (size_t)hub + 1];
    return (cr_arcs){hubs->arcs + first[0], first[1] - first[0]};
}

static inline cr_id cr_relief_slot(const cr_graph *graph, cr_id edge)
{
    return graph->edge_count + edge;
}

static inline cr_id cr_hub_slot(const cr_graph *graph, cr_id hub)
{
    return 2 * graph->edge_count + hub;
}

static inline cr_id cr_slot_count(const cr_graph *graph, const cr_hubs *hubs)
{
    return hubs->count ? cr_hub_slot(graph, hubs->count) : graph->edge_count;
}

/* The edge whose own or relief slot this is; CR_NONE for a hub's. */
static inline cr_id cr_slot_edge(const cr_graph *graph, cr_id slot)
{
    if (slot < graph->edge_count)
        return slot;
    return slot < cr_hub_slot(graph, 0) ? slot - graph->edge_count : CR_NONE;
}

#endif
