/* Effort counted in work, so that results repeat. A unit is about one arc looked at. */
#ifndef CR_SOLVE_SEARCH_METER_H
#define CR_SOLVE_SEARCH_METER_H

#include <stdint.h>

#include "model/control.h"
#include "model/graph.h"

#define CR_UNLIMITED UINT64_MAX

/* What taking a vertex from a queue counts for, beside its arcs. */
#define CR_VISIT_WORK 6u

typedef struct {
    const cr_control *control;
    uint64_t limit, work, next_poll;
    bool stopped;
} cr_meter;

/* Whether the work is used up, or the caller has said stop. */
static inline bool cr_meter_out(cr_meter *meter)
{
    if (meter->work >= meter->next_poll) {
        meter->next_poll = meter->work + 100000;
        meter->stopped = meter->stopped || cr_should_stop(meter->control);
    }
    return meter->stopped || meter->work >= meter->limit;
}

/* Counts the work of looking at all arcs of a vertex. */
static inline void cr_meter_visit(cr_meter *meter, const cr_graph *graph, cr_id vertex)
{
    meter->work += CR_VISIT_WORK + graph->first[vertex + 1] - graph->first[vertex];
}

#endif
