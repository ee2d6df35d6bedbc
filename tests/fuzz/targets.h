/* One fuzz target for each reader. A target aborts if the reader breaks one of its promises. */
#ifndef CR_TESTS_FUZZ_TARGETS_H
#define CR_TESTS_FUZZ_TARGETS_H

#include "formats/source.h"

typedef struct {
    const char *name; /* of its folder in tests/fuzz/corpus too */
    cr_status (*read)(const char *name, const cr_source *input, cr_error *error);
} fuzz_target;

/* The last has no name. */
extern const fuzz_target fuzz_targets[];

/* Yields what the reader said of the bytes, under the default options. */
cr_status fuzz_run(const fuzz_target *target, const void *data, size_t size);

#endif
