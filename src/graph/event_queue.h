/* Priority queues of events at exact times. Both start as {0} and live in the caller's arena. */
#ifndef CR_GRAPH_EVENT_QUEUE_H
#define CR_GRAPH_EVENT_QUEUE_H

#include "model/lists.h"
#include "model/number.h"

/* The time is not negative. The two ids mean what the caller likes. */
typedef struct {
    cr_int time;
    cr_id item, detail;
} cr_event;

/* A binary heap; at[0] is the earliest. Unlike Dijkstra's, it has exact keys and no table by item.
 */
typedef CR_VECTOR(cr_event) cr_event_heap;

cr_status cr_event_heap_push(cr_arena *arena, cr_event_heap *heap, cr_event event);
cr_event cr_event_heap_pop(cr_event_heap *heap);

enum { CR_BATCH_SIZE = 63, CR_DIGIT_BITS = 6, CR_DIGITS = 11 };

typedef struct cr_event_batch {
    struct cr_event_batch *next;
    size_t count;
    cr_event at[CR_BATCH_SIZE];
} cr_event_batch;

/*
 * A radix heap, for events that are never earlier than the last one taken. An event is filed under
 * the highest digit in which its time differs from `now`. Times past a machine word use `far`.
 * On large grids, the primal-dual method takes about twice as long with the binary heap alone.
 */
typedef struct {
    uint64_t now;
    uint64_t filled[CR_DIGITS];
    cr_event_batch *buckets[CR_DIGITS][1 << CR_DIGIT_BITS];
    cr_event_batch *spare, *taken;
    cr_event_heap far;
} cr_event_queue;

/* The slow half of cr_event_queue_push: an empty batch in a bucket, or NULL for lack of memory. */
cr_event_batch *cr_event_queue_widen(cr_arena *arena, cr_event_queue *queue, unsigned place,
                                     unsigned digit);

static inline cr_status cr_event_queue_push(cr_arena *arena, cr_event_queue *queue, cr_event event)
{
    if (!cr_is_small(event.time))
        return cr_event_heap_push(arena, &queue->far, event);
    uint64_t time = (uint64_t)cr_small_value(event.time);
    unsigned place = (unsigned)(63 - __builtin_clzll((time ^ queue->now) | 1)) / CR_DIGIT_BITS;
    unsigned digit = (time >> (place * CR_DIGIT_BITS)) % (1 << CR_DIGIT_BITS);
    cr_event_batch *batch = queue->buckets[place][digit];
    if (!batch || batch->count == CR_BATCH_SIZE)
        batch = cr_event_queue_widen(arena, queue, place, digit);
    if (!batch)
        return CR_NO_MEMORY;
    batch->at[batch->count++] = event;
    return CR_OK;
}

/* Takes some of the earliest events, all of one time, until the next call. NULL if none is left. */
cr_status cr_event_queue_take(cr_arena *arena, cr_event_queue *queue, const cr_event_batch **batch);

/* Whether an event is left at `time`, which is that of the last one taken, or 0 at the start. */
static inline bool cr_event_queue_has(const cr_event_queue *queue, cr_int time)
{
    if (!cr_is_small(time))
        return queue->far.count > 0 && cr_equal(queue->far.at[0].time, time);
    return queue->buckets[0][queue->now % (1 << CR_DIGIT_BITS)] != NULL;
}

/* Drops all events and goes back to time 0, keeping the memory. */
void cr_event_queue_clear(cr_event_queue *queue);

#endif
