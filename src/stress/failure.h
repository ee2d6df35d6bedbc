/* How code that has only the public header fails: a status, and a message for the user. */
#ifndef CR_STRESS_FAILURE_H
#define CR_STRESS_FAILURE_H

#include "covroute.h"

/* Formats a message. One that is too long is cut between UTF-8 sequences, and ends in "...". */
void cr_stress_format(char *text, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#define CR_STRESS_FAIL(error, status, ...)                                                         \
    (cr_stress_format((error)->message, sizeof(error)->message, __VA_ARGS__), (status))

#define CR_STRESS_NO_MEMORY(error) CR_STRESS_FAIL(error, COVROUTE_NO_MEMORY, "out of memory")

#endif
