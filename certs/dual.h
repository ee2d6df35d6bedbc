/* The steps of checking a dual, which dual.c joins up. Values and loads are over one `scale`. */
#ifndef CR_CERTS_DUAL_H
#define CR_CERTS_DUAL_H

#include "certs/exact.h"
#include "model/certificate.h"
#include "model/sets.h"

typedef struct {
    const cr_instance *instance;
    const cr_dual *dual;
    cr_demands sets; /* the blocks' packet sets, classified as if each block were a group */
    cr_int scale;    /* a multiple of every block's scale and of the instance's */
    cr_int unit;     /* scale / instance->scale, which turns weight x cost into a load */
} cr_proof;

/* One packet set's load on an edge. `previous` is 1 + the edge's entry before, or 0. */
typedef struct {
    cr_int load;
    cr_id set, previous;
} cr_entry;

typedef struct {
    cr_id *last; /* by edge: 1 + its last entry */
    CR_VECTOR(cr_entry) entries;
} cr_crossing_loads;

/* That a vertex is a terminal of a group. `previous` is 1 + the vertex's entry before, or 0. */
struct cr_member {
    cr_id vertex, group, previous;
};

struct cr_group_count {
    cr_id inside, lowest; /* its terminals in a block, and the lowest moat around them all */
};

struct cr_moat_node {
    cr_int around;    /* the total value of this moat and those around it */
    cr_id top, above; /* the last moat of its heavy path, and the parent of that */
};

/* One thread's tables. Those by vertex, group or arc are zero between packet sets. */
typedef struct {
    cr_tally arc_loads; /* of one root: 2e is the arc into edge e's `from`, and 2e + 1 its `to` */
    cr_arena arena;
    cr_exact exact;     /* emptied for each block */
    cr_tally *loads;    /* by edge: where the caller wants this set's */
    cr_id *listed_in;   /* by vertex: 1 + the moat that lists it */
    cr_id *memberships; /* by vertex: 1 + its last entry in `members` */
    CR_VECTOR(struct cr_member) members;
    struct cr_group_count *groups;
    cr_sets tied;
    cr_id_vector touched;
    CR_VECTOR(uint64_t) by_root; /* for each of the set's blocks: root << 32 | block */
    CR_VECTOR(struct cr_moat_node) nodes;
    CR_VECTOR(int64_t) counts;
} cr_tables;

/* moats.c: verifies every block of one packet set, and sums the loads that they cause. */
cr_status cr_check_moats(const cr_proof *proof, cr_id set, cr_tables *tables, cr_error *error);

/* split.c: verifies that on each edge the loads of crossing sets can be split among packets. */
cr_status cr_check_split(const cr_proof *proof, const cr_crossing_loads *loads, cr_error *error);

/* reject.c: these word a rejection, and always return a failure. */
cr_status cr_reject_moat(const cr_proof *proof, const cr_block *block, size_t moat,
                         cr_error *error);
cr_status cr_reject_edge(const cr_proof *proof, cr_id edge, cr_ids classes, cr_int load,
                         cr_error *error);

#endif
