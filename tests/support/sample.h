/*
 * Small seeded instances, rich in what breaks solvers: ties, zero costs and weights, parallel
 * edges, loops, isolated vertices, lone and repeated terminals, fractions, and numbers past 64
 * bits.
 */
#ifndef CR_TESTS_SAMPLE_H
#define CR_TESTS_SAMPLE_H

#include "model/instance.h"

typedef enum {
    SAMPLE_ANY_DEMANDS, /* the seed chooses */
    SAMPLE_TREE,        /* one group */
    SAMPLE_FOREST,      /* one demand */
    SAMPLE_DISJOINT,    /* no demand lies inside another */
    SAMPLE_CHAIN,       /* any two demands are nested */
    SAMPLE_LAMINAR,
    SAMPLE_SUNFLOWER, /* never laminar */
    SAMPLE_GENERAL    /* neither laminar nor a sunflower */
} sample_demands;

typedef enum {
    SAMPLE_ANY_COSTS, /* the seed chooses */
    SAMPLE_UNIT,
    SAMPLE_TIES,    /* 0 to 3 */
    SAMPLE_INTEGER, /* 1 to 100 */
    SAMPLE_FRACTION,
    SAMPLE_WORD_SIZE, /* 2^55 to 2^64, where machine integers overflow */
    SAMPLE_HUGE       /* up to 10^40, beside small ones */
} sample_costs;

/* Sizes are upper limits, and 0 takes the default. Crossing demands raise them to what they need.
 */
typedef struct {
    uint64_t seed;
    sample_demands demands;
    sample_costs costs;
    cr_id vertices;    /* 7 */
    cr_id extra_edges; /* beyond a spanning tree; as many as `vertices` */
    cr_id groups;      /* 4; at most 64 */
    cr_id packets;     /* 5; at most 32 */
    cr_id hubs;        /* exactly this many first vertices get 40 more edges, and many terminals */
} sample_options;

/* A feasible instance, to be freed with cr_instance_free. Names are v0, p0 and g0 onwards. */
cr_instance sample_instance(sample_options options);

/* Adds so many loops that any set of vertices is a small part of the graph. They change no load. */
void sample_add_loops(cr_arena *arena, cr_graph *graph);

/* SAMPLE(.seed = seed, .demands = SAMPLE_LAMINAR) */
#define SAMPLE(...) sample_instance((sample_options){__VA_ARGS__})

#endif
