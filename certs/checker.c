/* What a certificate claims, against what its routing and its dual are found to be worth. */
#include "certs/checker.h"

static cr_status match(const char *what, cr_fraction claimed, const char *source, mpq_srcptr found,
                       cr_error *error)
{
    if (mpz_sgn(CR_MPZ(claimed.denominator)) <= 0)
        return CR_FAIL(error, CR_REJECTED, "the claimed %s is not a number", what);
    mpq_t value;
    mpq_init(value);
    cr_fraction_to_mpq(value, claimed);
    bool equal = mpq_equal(value, found) != 0;
    if (!equal)
        cr_error_set_gmp(error, "the claimed %s is %Qd, but %s %Qd", what, value, source, found);
    mpq_clear(value);
    return equal ? CR_OK : CR_REJECTED;
}

cr_status cr_check_certificate(const cr_instance *instance, const cr_certificate *certificate,
                               const cr_control *control, mpq_ptr cost, mpq_ptr bound,
                               cr_error *error)
{
    CR_TRY(cr_check_routing(instance, &certificate->routing, cost, error));
    CR_TRY(match("cost", certificate->cost, "the listed edges cost", cost, error));
    CR_TRY(cr_check_dual(instance, &certificate->dual, control, bound, error));
    return match("bound", certificate->bound, "the moats' values sum to", bound, error);
}

bool cr_proves_ratio(mpq_srcptr cost, mpq_srcptr bound, mpq_srcptr ratio)
{
    mpq_t allowed;
    mpq_init(allowed);
    mpq_mul(allowed, ratio, bound);
    bool proved = mpq_cmp(cost, allowed) <= 0;
    mpq_clear(allowed);
    return proved;
}

/* Every routing costs a multiple of the granularity, so a cheaper one is a whole step cheaper. */
bool cr_proves_optimal(const cr_instance *instance, mpq_srcptr cost, mpq_srcptr bound)
{
    cr_arena arena = {0};
    mpq_t cheaper;
    mpq_init(cheaper);
    cr_fraction_to_mpq(cheaper,
                       (cr_fraction){cr_instance_granularity(&arena, instance), instance->scale});
    mpq_sub(cheaper, cost, cheaper);
    bool proved = mpq_cmp(cost, bound) <= 0 || mpq_cmp(cheaper, bound) < 0;
    mpq_clear(cheaper);
    cr_arena_free(&arena);
    return proved;
}
