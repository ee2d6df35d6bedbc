/*
 * The Voronoi diagram of a forest: the cell of a node is the vertices that are nearest to it. An
 * edge between two cells stands for the cheapest path through it that joins their nodes.
 */
#ifndef CR_ROUTE_VORONOI_H
#define CR_ROUTE_VORONOI_H

#include "route/key_paths.h"

typedef struct {
    double price;
    cr_id edge;
    cr_id near, far;      /* the nodes at the ends of the path */
    cr_id child, sibling; /* in a pairing heap, which unlike Dijkstra's can be melded */
} cr_bridge;

/* The searcher's `frontier` holds each vertex's node, and the path to it. */
typedef struct {
    cr_id *first_in_cell; /* by node; a cell is listed from the node outwards */
    cr_id *next_in_cell;  /* by vertex; this is the searcher's `place` */
    cr_id *heap;          /* by node: the cheapest of the bridges that it holds, or CR_NONE */
    CR_VECTOR(cr_bridge) bridges;
} cr_voronoi;

/* Finds all bridges cheaper than `limit`, and gives each to the nodes at its ends. */
cr_status cr_voronoi_build(cr_arena *arena, cr_searcher *searcher, const cr_key_tree *tree,
                           double limit, cr_voronoi *voronoi);

/* Moves all bridges of one node to another. */
void cr_voronoi_hand_over(cr_voronoi *voronoi, cr_id from, cr_id to);

/* Discards the node's cheapest bridge. */
void cr_voronoi_pop(cr_voronoi *voronoi, cr_id node);

#endif
