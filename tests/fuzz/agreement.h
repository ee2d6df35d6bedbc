/* Compares the stand-alone checker with the fast one and its readers, on two files in memory. */
#ifndef CR_TESTS_FUZZ_AGREEMENT_H
#define CR_TESTS_FUZZ_AGREEMENT_H

#include "model/status.h"
#include "tests/fuzz/standalone.h"

typedef struct {
    standalone_verdict standalone;
    cr_status fast;
    cr_error error;         /* what the fast one said */
    const char *difference; /* NULL if they agree */
} agreement;

/*
 * They agree if they read the same instance and give the same exit code, and the same figures if
 * they accept, or the same value if they reject the same leaf. Either may stop at a limit of its
 * own, and the stand-alone one may refuse text that is not plain, but never what covroute writes.
 */
agreement compare_checkers(cr_text instance, cr_text certificate);

#endif
