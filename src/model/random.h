/* Seeded random numbers (SplitMix64), the same on every platform. */
#ifndef CR_MODEL_RANDOM_H
#define CR_MODEL_RANDOM_H

#include <stddef.h>
#include <stdint.h>

/* Any state is a good seed. */
typedef struct {
    uint64_t state;
} cr_random;

static inline uint64_t cr_random_next(cr_random *random)
{
    uint64_t bits = random->state += 0x9E3779B97F4A7C15u;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9u;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBu;
    return bits ^ (bits >> 31);
}

/* From 0 to bound - 1. */
static inline uint32_t cr_random_below(cr_random *random, uint32_t bound)
{
    return (uint32_t)(((cr_random_next(random) >> 32) * bound) >> 32);
}

/* From 0 up to 1. */
static inline double cr_random_fraction(cr_random *random)
{
    return (double)(cr_random_next(random) >> 11) * 0x1p-53;
}

static inline void cr_random_shuffle(cr_random *random, uint32_t *ids, size_t count)
{
    for (size_t i = count; i > 1; i--) {
        uint32_t other = cr_random_below(random, (uint32_t)i), id = ids[other];
        ids[other] = ids[i - 1];
        ids[i - 1] = id;
    }
}

#endif
