/* The values that tune this folder. The table in src/driver/tuning.c sets and explains them. */
#ifndef CR_BOUND_TUNING_H
#define CR_BOUND_TUNING_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    unsigned fine_bits, guided_trees, mirrored_terminals, hub_degree, reserve_part;
    size_t listings, free_listings, kept_capacities, tabled_edges;
    double patience, patience_step;
} cr_bound_tuning;

typedef struct {
    unsigned fine_bits, hub_degree, private_ranks, listing_work;
    size_t listings, least_listings, copied_listings, linked_edges;
    double patience, pair_reserve, pair_listings, least_reserve, first_share, step;
} cr_forest_tuning;

#endif
