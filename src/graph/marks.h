/* A set of ids that is emptied in constant time. */
#ifndef CR_GRAPH_MARKS_H
#define CR_GRAPH_MARKS_H

#include <string.h>

#include "model/lists.h"

typedef struct {
    uint32_t *stamp;
    uint32_t now;
    size_t range;
} cr_marks;

static inline cr_status cr_marks_init(cr_arena *arena, cr_marks *marks, size_t range)
{
    *marks = (cr_marks){.now = 1, .range = range};
    CR_NEW(arena, marks->stamp, range);
    return CR_OK;
}

static inline void cr_marks_clear(cr_marks *marks)
{
    if (++marks->now != 0)
        return;
    memset(marks->stamp, 0, marks->range * sizeof *marks->stamp);
    marks->now = 1;
}

static inline bool cr_marked(const cr_marks *marks, cr_id id)
{
    return marks->stamp[id] == marks->now;
}

/* Returns whether the id is new. */
static inline bool cr_mark(cr_marks *marks, cr_id id)
{
    bool fresh = !cr_marked(marks, id);
    marks->stamp[id] = marks->now;
    return fresh;
}

static inline void cr_unmark(cr_marks *marks, cr_id id)
{
    marks->stamp[id] = 0;
}

static inline void cr_mark_only(cr_marks *marks, cr_ids ids)
{
    cr_marks_clear(marks);
    for (size_t i = 0; i < ids.count; i++)
        cr_mark(marks, ids.at[i]);
}

#endif
