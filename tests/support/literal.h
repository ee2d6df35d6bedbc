/*
 * The dual ascent of the paper's Algorithm 1, as printed: in rationals, one tight edge at a time,
 * looking at every edge at every step. It shares no code with the solvers.
 */
#ifndef CR_TESTS_LITERAL_H
#define CR_TESTS_LITERAL_H

#include "model/instance.h"

/* An array of zeros, and its end. */
mpq_t *rationals_new(size_t count);
void rationals_free(mpq_t *rationals, size_t count);

/* Grows moats until no cut separates one of `groups`. Lowers `slack`, and adds to `value`. */
void literal_phase(const cr_instance *instance, cr_ids groups, mpq_t *slack, mpq_ptr value);

/* The value of all phases, for laminar demands. */
void literal_dual(const cr_instance *instance, mpq_ptr value);

#endif
