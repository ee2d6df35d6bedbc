#include "graph/shortest_paths.h"

#include <string.h>

enum { CHILDREN = 4 };

cr_status cr_frontier_init(cr_arena *arena, cr_frontier *frontier, cr_id range)
{
    *frontier = (cr_frontier){.range = range, .now = 1};
    CR_NEW(arena, frontier->labels, range);
    CR_NEW(arena, frontier->queue, range);
    return CR_OK;
}

void cr_frontier_clear(cr_frontier *frontier)
{
    frontier->waiting = 0;
    if (++frontier->now != 0)
        return;
    memset(frontier->labels, 0, frontier->range * sizeof *frontier->labels);
    frontier->now = 1;
}

static void place(cr_frontier *frontier, cr_id slot, cr_waiting entry)
{
    frontier->queue[slot] = entry;
    frontier->labels[entry.vertex].slot = slot;
}

void cr_frontier_set(cr_frontier *frontier, cr_id vertex, double distance, cr_id via, cr_id origin)
{
    cr_label *label = &frontier->labels[vertex];
    bool queued = label->stamp == frontier->now && label->slot != CR_NONE;
    cr_id slot = queued ? label->slot : frontier->waiting++;
    *label = (cr_label){distance, via, origin, slot, frontier->now};
    while (slot > 0 && distance < frontier->queue[(slot - 1) / CHILDREN].distance) {
        place(frontier, slot, frontier->queue[(slot - 1) / CHILDREN]);
        slot = (slot - 1) / CHILDREN;
    }
    place(frontier, slot, (cr_waiting){distance, vertex});
}

cr_id cr_frontier_pop(cr_frontier *frontier)
{
    const cr_waiting *queue = frontier->queue;
    cr_id nearest = queue[0].vertex, count = --frontier->waiting, slot = 0;
    cr_waiting last = queue[count];
    for (cr_id first = 1; first < count; first = CHILDREN * slot + 1) {
        cr_id least = first, end = first + CHILDREN < count ? first + CHILDREN : count;
        double distance = queue[first].distance;
        for (cr_id child = first + 1; child < end; child++) {
            bool nearer = queue[child].distance < distance;
            least = nearer ? child : least;
            distance = nearer ? queue[child].distance : distance;
        }
        if (distance >= last.distance)
            break;
        place(frontier, slot, queue[least]);
        slot = least;
    }
    place(frontier, slot, last);
    frontier->labels[nearest].slot = CR_NONE;
    return nearest;
}
