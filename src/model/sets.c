#include "model/sets.h"

cr_status cr_sets_init(cr_arena *arena, cr_sets *sets, size_t count)
{
    CR_NEW(arena, sets->above, count);
    CR_NEW(arena, sets->others, count);
    CR_NEW(arena, sets->linked, count);
    sets->unions = 0;
    return CR_OK;
}

bool cr_sets_join(cr_sets *sets, cr_id a, cr_id b)
{
    a = cr_sets_find(sets, a);
    b = cr_sets_find(sets, b);
    if (a == b)
        return false;
    cr_id large = sets->others[a] < sets->others[b] ? b : a;
    cr_id small = large == a ? b : a;
    sets->above[small] = large + 1;
    sets->others[large] += sets->others[small] + 1;
    sets->linked[sets->unions++] = small;
    return true;
}

void cr_sets_undo(cr_sets *sets, size_t unions)
{
    while (sets->unions > unions) {
        cr_id small = sets->linked[--sets->unions];
        sets->others[sets->above[small] - 1] -= sets->others[small] + 1;
        sets->above[small] = 0;
    }
}
