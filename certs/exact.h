/* The checker's arithmetic. Numbers are stored as cr_int, but only GMP computes with them. */
#ifndef CR_CERTS_EXACT_H
#define CR_CERTS_EXACT_H

#include "model/number.h"

typedef struct {
    cr_arena arena; /* owns the results */
    mpz_t last;
} cr_exact;

static inline void exact_init(cr_exact *exact)
{
    exact->arena = (cr_arena){0};
    mpz_init(exact->last);
}

static inline void exact_free(cr_exact *exact)
{
    cr_arena_free(&exact->arena);
    mpz_clear(exact->last);
}

static inline cr_int exact_add(cr_exact *exact, cr_int a, cr_int b)
{
    if (cr_is_zero(a))
        return cr_keep(&exact->arena, b);
    mpz_add(exact->last, CR_MPZ(a), CR_MPZ(b));
    return cr_from_mpz(&exact->arena, exact->last);
}

static inline cr_int exact_sub(cr_exact *exact, cr_int a, cr_int b)
{
    mpz_sub(exact->last, CR_MPZ(a), CR_MPZ(b));
    return cr_from_mpz(&exact->arena, exact->last);
}

static inline cr_int exact_mul(cr_exact *exact, cr_int a, cr_int b)
{
    mpz_mul(exact->last, CR_MPZ(a), CR_MPZ(b));
    return cr_from_mpz(&exact->arena, exact->last);
}

static inline bool exact_less(cr_int a, cr_int b)
{
    return mpz_cmp(CR_MPZ(a), CR_MPZ(b)) < 0;
}

#endif
