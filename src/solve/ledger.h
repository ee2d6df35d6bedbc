/* The total load that the phases inside one demand have put on each edge. */
#ifndef CR_SOLVE_LEDGER_H
#define CR_SOLVE_LEDGER_H

#include "solve/moats.h"

/* Starts as {0}. Loads are over instance->scale x 2^exponent. */
typedef struct {
    cr_arena arena, numbers;
    size_t exponent;
    cr_int *load; /* by edge; NULL until something is added */
    cr_id_vector loaded;
} cr_ledger;

/* A ledger's contents, in space proportional to the edges loaded. Starts as {0}. */
typedef struct {
    cr_arena arena;
    size_t exponent;
    cr_loads loads;
} cr_ledger_copy;

/* value x 2^exponent. */
cr_int cr_double(cr_arena *arena, cr_int value, size_t exponent);

/* Adds the loads of a phase whose slacks were in the ledger's unit. */
cr_status cr_ledger_add_phase(cr_ledger *ledger, const cr_graph *graph, cr_loads loads);

/* The larger exponent stays, so the order of adding cannot change how a later phase breaks ties. */
cr_status cr_ledger_add_copy(cr_ledger *ledger, const cr_graph *graph, const cr_ledger_copy *copy);

/* Moves the contents to `copy`, or drops them if that is NULL. */
cr_status cr_ledger_empty(cr_ledger *ledger, cr_ledger_copy *copy);

void cr_ledger_free(cr_ledger *ledger);

#endif
