/* Sets of up to 64 vertices or packets, as bits. */
#ifndef CR_TESTS_MASKS_H
#define CR_TESTS_MASKS_H

#include "model/instance.h"
#include "tests/support/testing.h"

static inline uint64_t bit(cr_id index)
{
    require(index < 64);
    return (uint64_t)1 << index;
}

static inline uint64_t mask(cr_ids ids)
{
    uint64_t set = 0;
    for (size_t i = 0; i < ids.count; i++)
        set |= bit(ids.at[i]);
    return set;
}

static inline bool inside(uint64_t inner, uint64_t outer)
{
    return (inner & ~outer) == 0;
}

static inline uint64_t demand_of(const cr_instance *instance, cr_id group)
{
    return mask(cr_list(&instance->packets, group));
}

static inline uint64_t terminals_of(const cr_instance *instance, cr_id group)
{
    return mask(cr_list(&instance->terminals, group));
}

/* The members of a set, in `room`. */
static inline cr_ids members(uint64_t set, cr_id room[static 64])
{
    cr_ids ids = {room, 0};
    for (cr_id i = 0; i < 64 && set >> i; i++)
        if (set & bit(i))
            room[ids.count++] = i;
    return ids;
}

#endif
