/* Instances and certificates from text and from files, and the reference cases with their values.
 */
#ifndef CR_TESTS_CASES_H
#define CR_TESTS_CASES_H

#include "model/certificate.h"

/* These fail the test if the input cannot be read. The caller frees what they return. */
cr_instance instance_from_text(const char *text);
cr_instance instance_from_file(const char *path);
cr_instance instance_from_case(const char *file);
cr_certificate certificate_from_text(const cr_instance *instance, const char *text);

/* The path of a file in tests/cases. It lasts until the next call. */
const char *case_path(const char *file);

/* The same for a file in $COVROUTE_DATA. Skips the running test if that is not set. */
const char *data_path(const char *file);

/* A row of tests/cases/expected.csv. A value that is not known is empty. */
typedef struct {
    const char *file, *primal_dual_bound, *lp, *optimum;
} expected_case;

/* Row `index`, which lasts until the next call; NULL past the last. */
const expected_case *expected_case_at(size_t index);

#endif
