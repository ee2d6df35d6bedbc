/*
 * Tests a subject on many instances. Record i depends on the settings and on i alone, so neither
 * threads nor shards change what is found.
 */
#ifndef CR_STRESS_CAMPAIGN_H
#define CR_STRESS_CAMPAIGN_H

#include "stress/attempt.h"
#include "stress/generate.h"
#include "stress/summary.h"

typedef struct {
    const char *path;
    covroute_instance *instance;
} cr_stress_file;

typedef struct {
    cr_subject subject; /* its `cancel` stops the campaign */

    const cr_stress_file *files; /* if there are any, they take the place of random instances */
    size_t file_count;
    uint64_t seed;
    cr_shape shape;
    uint32_t vertices; /* at most, from 4 to CR_SKETCH_VERTICES */

    uint64_t steps;   /* if not 0, each instance is climbed from for this many runs */
    bool until_found; /* the first finding ends the campaign */

    uint64_t count;         /* the indices are those below this; 0 for no end */
    uint64_t first, stride; /* this process takes first, first + stride, and so on */
    unsigned threads;       /* 0 for one per processor */
    double time_limit;      /* seconds; 0 for none */

    const char *subject_text, *settings_text; /* go into every record */

    /* Either may be NULL. They run on the calling thread, and records come by rising index. */
    void (*on_record)(void *context, const cr_record *record);
    void (*on_progress)(void *context, const cr_summary *so_far, uint64_t runs);
    void *context;
} cr_campaign;

/*
 * Fills the summary, and moves the first finding's attempt, if there is one, to `finding`. Both
 * start as {0} and must be freed, on failure too. Being stopped is a failure only if nothing was
 * finished.
 */
covroute_status cr_campaign_run(const cr_campaign *campaign, cr_summary *summary,
                                cr_attempt *finding, covroute_error *error);

#endif
