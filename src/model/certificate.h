/*
 * A certificate as data: a routing, a dual solution, and what they are claimed to be worth. Every
 * type here starts as {0}, owns its memory, and moves by assignment.
 */
#ifndef CR_MODEL_CERTIFICATE_H
#define CR_MODEL_CERTIFICATE_H

#include "model/column.h"
#include "model/routing.h"

/* A nested family of moats for one packet set: a `family` or `rooted` block of the file format. */
typedef struct {
    cr_arena arena;
    cr_id root;           /* CR_NONE in a `family` block */
    cr_id_vector packets; /* the packet set: ascending and distinct */
    size_t line;          /* where the block starts in its file; 0 if it has none */

    cr_int scale; /* moat i is worth values.at[i] / scale, in the units of the user's costs */
    cr_int_vector values;
    cr_id_vector parents; /* a later moat, or CR_NONE */
    cr_lists vertices;    /* those of each moat that are in none of its descendants */
} cr_block;

typedef struct {
    cr_arena arena;
    CR_VECTOR(cr_block) blocks;
} cr_dual;

typedef struct {
    cr_arena arena;
    cr_fraction cost, bound;
    cr_routing routing;
    cr_dual dual;
} cr_certificate;

/* Starts a block for all packets of the given classes. The block must be freed, on failure too. */
cr_status cr_block_init(cr_block *block, const cr_instance *instance, cr_ids classes, cr_id root,
                        cr_int scale);

/* Appends a moat, copying its value and vertices. */
cr_status cr_block_add_moat(cr_block *block, cr_int value, cr_id parent, cr_ids vertices);

void cr_block_free(cr_block *block);

/* Moves the block into the dual, or frees it if it has no moats or memory has run out. */
cr_status cr_dual_take(cr_dual *dual, cr_block *block);

/* Moves all of `from`'s blocks into `to`, and frees `from`, on failure too. */
cr_status cr_dual_merge(cr_dual *to, cr_dual *from);

/* The sum of all values, for solvers to compare and to claim. The checker has its own. */
void cr_dual_value(const cr_dual *dual, mpq_ptr value);

void cr_dual_free(cr_dual *dual);

/* Sets the claimed cost and bound from the routing and the dual. */
cr_status cr_certificate_claim(cr_certificate *certificate, const cr_instance *instance);

void cr_certificate_free(cr_certificate *certificate);

#endif
