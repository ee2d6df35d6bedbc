/* Ids, and many lists of ids stored end to end. */
#ifndef CR_MODEL_LISTS_H
#define CR_MODEL_LISTS_H

#include <stdbool.h>
#include <stdint.h>

#include "model/memory.h"

/* Numbers a vertex, edge, packet, class, demand, group or moat, from 0. */
typedef uint32_t cr_id;
#define CR_NONE UINT32_MAX

typedef CR_VECTOR(cr_id) cr_id_vector;

/* A borrowed list. */
typedef struct {
    const cr_id *at;
    size_t count;
} cr_ids;

#define CR_IDS(vector) ((cr_ids){(vector).at, (vector).count})

/* Starts as {0}. To add a list, push onto `items` and call cr_lists_close. */
typedef struct {
    cr_id_vector ends; /* one past each list's last item */
    cr_id_vector items;
} cr_lists;

static inline cr_id cr_lists_count(const cr_lists *lists)
{
    return (cr_id)lists->ends.count;
}

static inline cr_ids cr_list(const cr_lists *lists, size_t index)
{
    cr_id start = index ? lists->ends.at[index - 1] : 0;
    return (cr_ids){lists->items.at + start, lists->ends.at[index] - start};
}

/* Ends the list made of the items pushed since the last one ended. */
cr_status cr_lists_close(cr_arena *arena, cr_lists *lists);

/* Adds a copy of `items` as one list. */
cr_status cr_lists_add(cr_arena *arena, cr_lists *lists, cr_ids items);

/* For each item below `range`, the lists that hold it, ascending. */
cr_status cr_lists_invert(cr_arena *arena, const cr_lists *lists, cr_id range, cr_lists *inverse);

/* For each key below `range`, the positions in `keys` that hold it, ascending. Skips CR_NONE. */
cr_status cr_lists_bucket(cr_arena *arena, cr_ids keys, cr_id range, cr_lists *buckets);

cr_status cr_ids_append(cr_arena *arena, cr_id_vector *vector, cr_ids ids);

/* Sets `items` to those of the lists that `which` names, end to end. */
cr_status cr_lists_gather(cr_arena *arena, const cr_lists *lists, cr_ids which,
                          cr_id_vector *items);

cr_status cr_ids_copy(cr_arena *arena, cr_ids ids, cr_ids *copy);

/* Sorts ids, drops repeats, and returns how many are left. */
size_t cr_ids_sort_unique(cr_id *ids, size_t count);

/* Lexicographic order, a prefix first. */
int cr_ids_compare(cr_ids a, cr_ids b);

/* Whether sorted `outer` holds all of sorted `inner`. Constant time if `outer` has no gaps. */
bool cr_ids_contain(cr_ids outer, cr_ids inner);

/* An array of CR_NONE; NULL if memory has run out. */
cr_id *cr_alloc_none(cr_arena *arena, size_t count);

#define CR_NEW_NONE(arena, pointer, count)                                                         \
    do {                                                                                           \
        (pointer) = cr_alloc_none(arena, count);                                                   \
        if (!(pointer))                                                                            \
            return CR_NO_MEMORY;                                                                   \
    } while (0)

#endif
