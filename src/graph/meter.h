/* Effort counted in work, so that results repeat. A unit is about one arc looked at. */
#ifndef CR_GRAPH_METER_H
#define CR_GRAPH_METER_H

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
    cr_error *error; /* only for cr_spend */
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

/* For steps that are long and few. Counts work that has been done; CR_STOPPED if no more may be. */
static inline cr_status cr_spend(cr_meter *meter, uint64_t work)
{
    meter->work += work;
    if (meter->work >= meter->limit)
        return CR_FAIL(meter->error, CR_STOPPED, "the limit on work was reached");
    if (meter->stopped)
        return CR_FAIL(meter->error, CR_STOPPED, "stopped");
    return cr_poll(meter->control, meter->error);
}

/* Counts the work of looking at all arcs of a vertex. */
static inline void cr_meter_visit(cr_meter *meter, const cr_graph *graph, cr_id vertex)
{
    meter->work += CR_VISIT_WORK + graph->first[vertex + 1] - graph->first[vertex];
}

#endif
