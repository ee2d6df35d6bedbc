/*
 * Feasibility when packet sets cross. On each edge, every set's load must flow to the classes of
 * its packets, and a class takes at most weight x cost. This is a max-flow by shortest paths.
 */
#include "certs/dual.h"

/* Part of a set's load, given to a class. `previous` is 1 + the class's share before, or 0. */
typedef struct {
    cr_int amount;
    cr_id set, class_id, previous;
} share;

typedef struct {
    cr_int spare;
    cr_id edge;   /* 1 + the edge that `spare` and `shares` are for */
    cr_id shares; /* 1 + its last share */
    cr_id from;   /* the set that the search reached it from */
    uint64_t search;
} class_state;

typedef struct {
    cr_id through; /* the share that the search would take back from this set */
    uint64_t search;
} set_state;

typedef struct {
    const cr_proof *proof;
    const cr_crossing_loads *loads;
    cr_arena arena;
    cr_exact exact; /* emptied for each edge */
    cr_id edge;
    cr_int cost;
    uint64_t search;
    class_state *classes;
    set_state *sets;
    CR_VECTOR(share) shares;
    cr_id_vector reached_sets, reached_classes;
} splitter;

static class_state *class_on_edge(splitter *split, cr_id class_id)
{
    class_state *state = &split->classes[class_id];
    if (state->edge != split->edge + 1) {
        cr_int weight = split->proof->sets.class_weight[class_id];
        *state = (class_state){.spare = exact_mul(&split->exact, weight, split->cost),
                               .edge = split->edge + 1};
    }
    return state;
}

/* Reaches the sets that have a share of a full class, as they might give it to another instead. */
static cr_status reach_sharers(splitter *split, cr_id class_id)
{
    for (cr_id at = split->classes[class_id].shares; at; at = split->shares.at[at - 1].previous) {
        const share *given = &split->shares.at[at - 1];
        if (cr_is_zero(given->amount) || split->sets[given->set].search == split->search)
            continue;
        split->sets[given->set] = (set_state){at - 1, split->search};
        CR_PUSH(&split->arena, split->reached_sets, given->set);
    }
    return CR_OK;
}

/* Searches breadth first for a class with room. `found` is CR_NONE if there is none. */
static cr_status find_room(splitter *split, cr_id start, cr_id *found)
{
    split->sets[start] = (set_state){CR_NONE, ++split->search};
    split->reached_sets.count = split->reached_classes.count = 0;
    CR_PUSH(&split->arena, split->reached_sets, start);
    for (size_t next = 0, opened = 0; next < split->reached_sets.count; next++) {
        cr_id set = split->reached_sets.at[next];
        cr_ids classes = cr_list(&split->proof->sets.classes, set);
        for (size_t i = 0; i < classes.count; i++) {
            class_state *state = class_on_edge(split, classes.at[i]);
            if (state->search == split->search)
                continue;
            state->search = split->search;
            state->from = set;
            *found = classes.at[i];
            if (!cr_is_zero(state->spare))
                return CR_OK;
            CR_PUSH(&split->arena, split->reached_classes, classes.at[i]);
        }
        while (opened < split->reached_classes.count)
            CR_TRY(reach_sharers(split, split->reached_classes.at[opened++]));
    }
    *found = CR_NONE;
    return CR_OK;
}

static cr_status new_share(splitter *split, cr_id set, cr_id class_id, cr_int amount)
{
    class_state *state = &split->classes[class_id];
    CR_PUSH(&split->arena, split->shares, (share){amount, set, class_id, state->shares});
    state->shares = (cr_id)split->shares.count;
    return CR_OK;
}

/* Adds to the share that the set which reached this class has of it. */
static cr_status give(splitter *split, cr_id class_id, cr_int amount)
{
    const class_state *state = &split->classes[class_id];
    for (cr_id at = state->shares; at; at = split->shares.at[at - 1].previous) {
        share *given = &split->shares.at[at - 1];
        if (given->set == state->from) {
            given->amount = exact_add(&split->exact, given->amount, amount);
            return CR_OK;
        }
    }
    return new_share(split, state->from, class_id, amount);
}

/* Moves as much of `load` as it can along the path that find_room found to this class. */
static cr_status shift(splitter *split, cr_id class_id, cr_int *load)
{
    cr_exact *exact = &split->exact;
    class_state *end = &split->classes[class_id];
    cr_int amount = exact_less(end->spare, *load) ? end->spare : *load;
    for (cr_id back = split->sets[end->from].through; back != CR_NONE;) {
        const share *given = &split->shares.at[back];
        amount = exact_less(given->amount, amount) ? given->amount : amount;
        back = split->sets[split->classes[given->class_id].from].through;
    }
    *load = exact_sub(exact, *load, amount);
    end->spare = exact_sub(exact, end->spare, amount);
    for (;;) {
        CR_TRY(give(split, class_id, amount));
        cr_id back = split->sets[split->classes[class_id].from].through;
        if (back == CR_NONE)
            return CR_OK;
        split->shares.at[back].amount = exact_sub(exact, split->shares.at[back].amount, amount);
        class_id = split->shares.at[back].class_id;
    }
}

/* The classes reached are full, and the sets within them have still more load. */
static cr_status reject(splitter *split, cr_error *error)
{
    const cr_entry *entries = split->loads->entries.at;
    cr_id_vector *full = &split->reached_classes;
    cr_int load = CR_ZERO;
    cr_ids_sort_unique(full->at, full->count);
    for (cr_id at = split->loads->last[split->edge]; at; at = entries[at - 1].previous)
        if (cr_ids_contain(CR_IDS(*full),
                           cr_list(&split->proof->sets.classes, entries[at - 1].set)))
            load = exact_add(&split->exact, load, entries[at - 1].load);
    return cr_reject_edge(split->proof, split->edge, CR_IDS(*full), load, error);
}

/* Fills the set's classes in turn, and then moves other sets' shares to make room for the rest. */
static cr_status place(splitter *split, cr_id set, cr_int load, cr_error *error)
{
    cr_ids classes = cr_list(&split->proof->sets.classes, set);
    for (size_t i = 0; i < classes.count && !cr_is_zero(load); i++) {
        class_state *state = class_on_edge(split, classes.at[i]);
        if (cr_is_zero(state->spare))
            continue;
        cr_int amount = exact_less(state->spare, load) ? state->spare : load;
        state->spare = exact_sub(&split->exact, state->spare, amount);
        load = exact_sub(&split->exact, load, amount);
        CR_TRY(new_share(split, set, classes.at[i], amount));
    }
    while (!cr_is_zero(load)) {
        cr_id room;
        CR_TRY(find_room(split, set, &room));
        if (room == CR_NONE)
            return reject(split, error);
        CR_TRY(shift(split, room, &load));
    }
    return CR_OK;
}

/* A set comes after those inside it, which have less choice. */
static cr_status split_edge(splitter *split, cr_error *error)
{
    const cr_proof *proof = split->proof;
    const cr_entry *entries = split->loads->entries.at;
    cr_id last = split->loads->last[split->edge];
    if (!last || !entries[last - 1].previous)
        return CR_OK; /* a set that is alone on its edge was tested when its load was added */
    cr_arena_free(&split->exact.arena);
    split->shares.count = 0;
    split->cost = exact_mul(&split->exact, proof->instance->graph.cost[split->edge], proof->unit);
    for (cr_id at = last; at; at = entries[at - 1].previous)
        CR_TRY(place(split, entries[at - 1].set, entries[at - 1].load, error));
    return CR_OK;
}

static cr_status split_all(splitter *split, cr_error *error)
{
    const cr_proof *proof = split->proof;
    CR_NEW(&split->arena, split->classes, proof->sets.class_count);
    CR_NEW(&split->arena, split->sets, proof->sets.count);
    for (split->edge = 0; split->edge < proof->instance->graph.edge_count; split->edge++)
        CR_TRY(split_edge(split, error));
    return CR_OK;
}

cr_status cr_check_split(const cr_proof *proof, const cr_crossing_loads *loads, cr_error *error)
{
    splitter split = {.proof = proof, .loads = loads};
    exact_init(&split.exact);
    cr_status status = split_all(&split, error);
    exact_free(&split.exact);
    cr_arena_free(&split.arena);
    return status;
}
