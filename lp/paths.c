/* A vertex is queued again whenever it comes nearer, and its older labels are passed over. */
#include "lp/paths.h"

#include <float.h>

enum { WORK_PER_LABEL = 10 };

cr_status cr_paths_init(cr_arena *arena, const cr_graph *graph, const double *length,
                        cr_paths *paths)
{
    *paths = (cr_paths){.arena = arena, .graph = graph, .length = length};
    CR_NEW(arena, paths->distance, graph->vertex_count);
    CR_NEW(arena, paths->way_back, graph->vertex_count);
    for (cr_id vertex = 0; vertex < graph->vertex_count; vertex++)
        paths->distance[vertex] = DBL_MAX;
    return CR_OK;
}

static cr_status push(cr_paths *paths, cr_label label)
{
    if (paths->distance[label.vertex] == DBL_MAX)
        CR_PUSH(paths->arena, paths->touched, label.vertex);
    paths->distance[label.vertex] = label.distance;
    size_t place = paths->heap.count;
    CR_PUSH(paths->arena, paths->heap, label);
    cr_label *heap = paths->heap.at;
    for (; place > 0 && label.distance < heap[(place - 1) / 2].distance; place = (place - 1) / 2)
        heap[place] = heap[(place - 1) / 2];
    heap[place] = label;
    paths->work += WORK_PER_LABEL;
    return CR_OK;
}

static cr_label pop(cr_paths *paths)
{
    cr_label *heap = paths->heap.at, first = heap[0], last = heap[--paths->heap.count];
    size_t place = 0;
    for (size_t child = 1; child < paths->heap.count; place = child, child = 2 * child + 1) {
        child += child + 1 < paths->heap.count && heap[child + 1].distance < heap[child].distance;
        if (last.distance <= heap[child].distance)
            break;
        heap[place] = heap[child];
    }
    heap[place] = last;
    return first;
}

cr_status cr_paths_add_source(cr_paths *paths, cr_id vertex)
{
    return paths->distance[vertex] > 0 ? push(paths, (cr_label){0, vertex}) : CR_OK;
}

cr_status cr_paths_find(cr_paths *paths, const bool *wanted, cr_id *nearest)
{
    const cr_graph *graph = paths->graph;
    while (paths->heap.count > 0) {
        cr_label label = pop(paths);
        if (label.distance > paths->distance[label.vertex])
            continue;
        for (cr_id k = graph->first[label.vertex]; k < graph->first[label.vertex + 1]; k++) {
            cr_arc arc = graph->arcs[k];
            double distance = label.distance + paths->length[arc.edge];
            paths->work++;
            if (distance < paths->distance[arc.to]) {
                paths->way_back[arc.to] = arc.edge;
                CR_TRY(push(paths, (cr_label){distance, arc.to}));
            }
        }
        if (wanted[label.vertex]) {
            *nearest = label.vertex;
            return CR_OK;
        }
    }
    return CR_INTERNAL;
}

void cr_paths_clear(cr_paths *paths)
{
    for (size_t i = 0; i < paths->touched.count; i++)
        paths->distance[paths->touched.at[i]] = DBL_MAX;
    paths->touched.count = paths->heap.count = 0;
}
