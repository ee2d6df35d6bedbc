/* libFuzzer's entry points. FUZZ_TARGET in the environment names the target. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/targets.h"

static const fuzz_target *chosen;

/* NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer sets the signature */
int LLVMFuzzerInitialize(int *count, char ***arguments)
{
    const char *name = getenv("FUZZ_TARGET");
    (void)count, (void)arguments;
    for (chosen = fuzz_targets; name && chosen->name; chosen++)
        if (!strcmp(chosen->name, name))
            return 0;
    fputs("set FUZZ_TARGET to the name of a folder in tests/fuzz/corpus\n", stderr);
    exit(2);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_run(chosen, data, size);
    return 0;
}
