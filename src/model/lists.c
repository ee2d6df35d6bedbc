#include "model/lists.h"

#include <stdlib.h>
#include <string.h>

#include "model/limits.h"

cr_status cr_lists_close(cr_arena *arena, cr_lists *lists)
{
    if (lists->items.count > CR_MAX_ITEMS || lists->ends.count >= CR_MAX_ITEMS)
        return CR_NO_MEMORY;
    if (!lists->items.at)
        CR_RESERVE(arena, lists->items, 1);
    CR_PUSH(arena, lists->ends, (cr_id)lists->items.count);
    return CR_OK;
}

cr_status cr_lists_add(cr_arena *arena, cr_lists *lists, cr_ids items)
{
    CR_RESERVE(arena, lists->items, lists->items.count + items.count);
    for (size_t i = 0; i < items.count; i++)
        lists->items.at[lists->items.count++] = items.at[i];
    return cr_lists_close(arena, lists);
}

/* Sizes one list per key, with each end at its list's start, ready to advance as it is filled. */
static cr_status lay_out(cr_arena *arena, cr_ids keys, cr_id range, cr_lists *out)
{
    *out = (cr_lists){0};
    CR_NEW(arena, out->ends.at, range);
    out->ends.count = out->ends.capacity = range;
    for (size_t i = 0; i < keys.count; i++)
        if (keys.at[i] != CR_NONE)
            out->ends.at[keys.at[i]]++;
    cr_id total = 0;
    for (cr_id key = 0; key < range; key++) {
        cr_id size = out->ends.at[key];
        out->ends.at[key] = total;
        total += size;
    }
    CR_RESERVE(arena, out->items, total);
    out->items.count = total;
    return CR_OK;
}

cr_status cr_lists_invert(cr_arena *arena, const cr_lists *lists, cr_id range, cr_lists *inverse)
{
    CR_TRY(lay_out(arena, CR_IDS(lists->items), range, inverse));
    for (cr_id index = 0; index < cr_lists_count(lists); index++) {
        cr_ids list = cr_list(lists, index);
        for (size_t i = 0; i < list.count; i++)
            inverse->items.at[inverse->ends.at[list.at[i]]++] = index;
    }
    return CR_OK;
}

cr_status cr_lists_bucket(cr_arena *arena, cr_ids keys, cr_id range, cr_lists *buckets)
{
    CR_TRY(lay_out(arena, keys, range, buckets));
    for (size_t i = 0; i < keys.count; i++)
        if (keys.at[i] != CR_NONE)
            buckets->items.at[buckets->ends.at[keys.at[i]]++] = (cr_id)i;
    return CR_OK;
}

static int compare_id(const void *left, const void *right)
{
    cr_id a = *(const cr_id *)left;
    cr_id b = *(const cr_id *)right;
    return (a > b) - (a < b);
}

cr_status cr_ids_append(cr_arena *arena, cr_id_vector *vector, cr_ids ids)
{
    CR_RESERVE(arena, *vector, vector->count + ids.count);
    for (size_t i = 0; i < ids.count; i++)
        vector->at[vector->count + i] = ids.at[i];
    vector->count += ids.count;
    return CR_OK;
}

cr_status cr_lists_gather(cr_arena *arena, const cr_lists *lists, cr_ids which, cr_id_vector *items)
{
    items->count = 0;
    for (size_t i = 0; i < which.count; i++)
        CR_TRY(cr_ids_append(arena, items, cr_list(lists, which.at[i])));
    return CR_OK;
}

cr_status cr_ids_copy(cr_arena *arena, cr_ids ids, cr_ids *copy)
{
    cr_id *items;
    CR_NEW(arena, items, ids.count);
    for (size_t i = 0; i < ids.count; i++)
        items[i] = ids.at[i];
    *copy = (cr_ids){items, ids.count};
    return CR_OK;
}

size_t cr_ids_sort_unique(cr_id *ids, size_t count)
{
    size_t kept = 1;
    while (kept < count && ids[kept - 1] < ids[kept])
        kept++;
    if (kept >= count)
        return count;
    qsort(ids, count, sizeof *ids, compare_id);
    kept = 1;
    for (size_t i = 1; i < count; i++)
        if (ids[i] != ids[kept - 1])
            ids[kept++] = ids[i];
    return kept;
}

int cr_ids_compare(cr_ids a, cr_ids b)
{
    for (size_t i = 0; i < a.count && i < b.count; i++)
        if (a.at[i] != b.at[i])
            return a.at[i] < b.at[i] ? -1 : 1;
    return (a.count > b.count) - (a.count < b.count);
}

bool cr_ids_contain(cr_ids outer, cr_ids inner)
{
    if (inner.count == 0)
        return true;
    if (inner.count > outer.count || inner.at[0] < outer.at[0] ||
        inner.at[inner.count - 1] > outer.at[outer.count - 1])
        return false;
    if (outer.at[outer.count - 1] - outer.at[0] == outer.count - 1)
        return true;
    for (size_t i = 0; i < inner.count; i++)
        if (!bsearch(&inner.at[i], outer.at, outer.count, sizeof *outer.at, compare_id))
            return false;
    return true;
}

cr_id *cr_alloc_none(cr_arena *arena, size_t count)
{
    cr_id *ids = cr_resize(arena, NULL, count, sizeof *ids);
    if (ids)
        memset(ids, 0xFF, count * sizeof *ids);
    return ids;
}
