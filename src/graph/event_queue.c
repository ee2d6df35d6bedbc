#include "graph/event_queue.h"

cr_status cr_event_heap_push(cr_arena *arena, cr_event_heap *heap, cr_event event)
{
    CR_RESERVE(arena, *heap, heap->count + 1);
    size_t hole = heap->count++;
    for (; hole > 0 && cr_less(event.time, heap->at[(hole - 1) / 2].time); hole = (hole - 1) / 2)
        heap->at[hole] = heap->at[(hole - 1) / 2];
    heap->at[hole] = event;
    return CR_OK;
}

cr_event cr_event_heap_pop(cr_event_heap *heap)
{
    cr_event first = heap->at[0];
    cr_event last = heap->at[--heap->count];
    size_t hole = 0;
    for (size_t child = 1; child < heap->count; child = 2 * hole + 1) {
        if (child + 1 < heap->count)
            child += cr_less(heap->at[child + 1].time, heap->at[child].time);
        if (!cr_less(heap->at[child].time, last.time))
            break;
        heap->at[hole] = heap->at[child];
        hole = child;
    }
    heap->at[hole] = last;
    return first;
}

static void recycle(cr_event_queue *queue, cr_event_batch *batch)
{
    while (batch) {
        cr_event_batch *next = batch->next;
        batch->next = queue->spare;
        queue->spare = batch;
        batch = next;
    }
}

static cr_status new_batch(cr_arena *arena, cr_event_queue *queue, cr_event_batch **batch)
{
    *batch = queue->spare ? queue->spare : cr_resize(arena, NULL, 1, sizeof **batch);
    if (!*batch)
        return CR_NO_MEMORY;
    if (queue->spare)
        queue->spare = queue->spare->next;
    (*batch)->next = NULL;
    (*batch)->count = 0;
    return CR_OK;
}

cr_event_batch *cr_event_queue_widen(cr_arena *arena, cr_event_queue *queue, unsigned place,
                                     unsigned digit)
{
    cr_event_batch *batch;
    if (new_batch(arena, queue, &batch) != CR_OK)
        return NULL;
    batch->next = queue->buckets[place][digit];
    queue->buckets[place][digit] = batch;
    queue->filled[place] |= (uint64_t)1 << digit;
    return batch;
}

/* Empties the earliest bucket of a place, and returns what was in it. */
static cr_event_batch *lift(cr_event_queue *queue, unsigned place)
{
    cr_event_batch **bucket = &queue->buckets[place][__builtin_ctzll(queue->filled[place])];
    cr_event_batch *batches = *bucket;
    queue->filled[place] &= queue->filled[place] - 1;
    *bucket = NULL;
    return batches;
}

/* Moves `now` to the earliest of these events, which files them all under lower places. */
static cr_status refile(cr_arena *arena, cr_event_queue *queue, cr_event_batch *batches)
{
    int64_t earliest = INT64_MAX;
    for (const cr_event_batch *batch = batches; batch; batch = batch->next)
        for (size_t i = 0; i < batch->count; i++)
            if (cr_small_value(batch->at[i].time) < earliest)
                earliest = cr_small_value(batch->at[i].time);
    queue->now = (uint64_t)earliest;
    while (batches) {
        cr_event_batch *batch = batches;
        for (size_t i = 0; i < batch->count; i++)
            CR_TRY(cr_event_queue_push(arena, queue, batch->at[i]));
        batches = batch->next;
        batch->next = NULL;
        recycle(queue, batch);
    }
    return CR_OK;
}

cr_status cr_event_queue_take(cr_arena *arena, cr_event_queue *queue, const cr_event_batch **batch)
{
    recycle(queue, queue->taken);
    queue->taken = NULL;
    for (unsigned place = 1; !queue->filled[0] && place < CR_DIGITS; place++)
        if (queue->filled[place])
            CR_TRY(refile(arena, queue, lift(queue, place)));

    if (queue->filled[0]) {
        cr_event_batch **bucket = &queue->buckets[0][__builtin_ctzll(queue->filled[0])];
        queue->taken = *bucket;
        *bucket = queue->taken->next;
        if (!*bucket)
            queue->filled[0] &= queue->filled[0] - 1;
        queue->taken->next = NULL;
        queue->now = (uint64_t)cr_small_value(queue->taken->at[0].time);
    } else if (queue->far.count > 0) {
        CR_TRY(new_batch(arena, queue, &queue->taken));
        queue->taken->at[queue->taken->count++] = cr_event_heap_pop(&queue->far);
    }
    *batch = queue->taken;
    return CR_OK;
}

void cr_event_queue_clear(cr_event_queue *queue)
{
    for (unsigned place = 0; place < CR_DIGITS; place++)
        while (queue->filled[place])
            recycle(queue, lift(queue, place));
    queue->far.count = 0;
    queue->now = 0;
}
