/* Finds room for an arc by breadth-first search, and flips the path to it. */
#include "paper/algorithm2_flips.h"

cr_status cr_orientation_init(cr_arena *arena, const cr_graph *graph, cr_orientation *arcs)
{
    *arcs = (cr_orientation){.graph = graph};
    CR_NEW(arena, arcs->out, graph->vertex_count);
    CR_NEW_NONE(arena, arcs->via, graph->vertex_count);
    CR_NEW(arena, arcs->queue, graph->vertex_count);
    for (cr_id vertex = 0; vertex < graph->vertex_count; vertex++)
        arcs->out[vertex][0] = arcs->out[vertex][1] = CR_NONE;
    return CR_OK;
}

/* The nearest vertex with fewer than two arcs out, or CR_NONE. The queue starts with the tail. */
static cr_id find_room(cr_orientation *arcs, cr_id reach, size_t *queued)
{
    size_t next = 0;
    for (cr_id depth = 0; depth <= reach; depth++)
        for (size_t end = *queued; next < end; next++) {
            cr_id vertex = arcs->queue[next];
            if (arcs->out[vertex][1] == CR_NONE)
                return vertex;
            for (size_t slot = 0; slot < 2 && depth < reach; slot++) {
                cr_id head = cr_other_end(arcs->graph, arcs->out[vertex][slot], vertex);
                if (arcs->via[head] == CR_NONE) {
                    arcs->via[head] = arcs->out[vertex][slot];
                    arcs->queue[(*queued)++] = head;
                }
            }
        }
    return CR_NONE;
}

/* From the far end back, each vertex takes the arc that reached it in place of the one it lost. */
static void flip_path(cr_orientation *arcs, cr_id tail, cr_id vertex)
{
    arcs->flips += vertex != tail;
    for (cr_id lost = CR_NONE;;) {
        cr_id gained = arcs->via[vertex];
        arcs->out[vertex][arcs->out[vertex][0] == lost ? 0 : 1] = gained;
        if (vertex == tail)
            return;
        lost = gained;
        vertex = cr_other_end(arcs->graph, gained, vertex);
    }
}

bool cr_orientation_add(cr_orientation *arcs, cr_id tail, cr_id edge, cr_id reach)
{
    size_t queued = 1;
    arcs->queue[0] = tail;
    arcs->via[tail] = edge;
    cr_id room = find_room(arcs, reach, &queued);
    if (room != CR_NONE)
        flip_path(arcs, tail, room);
    while (queued > 0)
        arcs->via[arcs->queue[--queued]] = CR_NONE;
    return room != CR_NONE;
}
