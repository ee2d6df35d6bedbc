/* That a dual is feasible: its moats are legal, and no edge carries more than its packets pay. */
#include "certs/dual.h"
#include "certs/checker.h"
#include "model/limits.h"

/* Threads take turns to add their loads, so more of them would only wait. */
enum { MOST_THREADS = 4 };

typedef struct {
    cr_proof proof;
    cr_exact exact;
    cr_id forgotten; /* the sets from this one on lie inside none that is still to come */
    cr_tables tables[MOST_THREADS];

    /* Each edge has a stack of entries, whose top is kept in place. A load of 0 is no entry. */
    cr_entry *top;
    CR_VECTOR(cr_entry) lower;
    cr_id unused; /* a list of free places in `lower` */
} dual_check;

static bool well_formed(const cr_instance *instance, const cr_block *block)
{
    cr_ids packets = CR_IDS(block->packets);
    for (size_t i = 0; i < packets.count; i++)
        if (packets.at[i] >= instance->packet_count || (i && packets.at[i] <= packets.at[i - 1]))
            return false;
    return packets.count > 0 && mpz_sgn(CR_MPZ(block->scale)) > 0 &&
           (block->root == CR_NONE || block->root < instance->graph.vertex_count);
}

/* Classifies the packet sets, and finds the common denominator. */
static cr_status survey(dual_check *check, cr_error *error)
{
    cr_proof *proof = &check->proof;
    const cr_instance *instance = proof->instance;
    cr_arena *arena = &check->exact.arena;
    cr_lists packets = {0};
    proof->scale = instance->scale;
    for (size_t b = 0; b < proof->dual->blocks.count; b++) {
        const cr_block *block = &proof->dual->blocks.at[b];
        if (!well_formed(instance, block))
            return CR_FAIL(error, CR_REJECTED, "block %zu has a bad packet set, root or scale",
                           b + 1);
        CR_TRY(cr_lists_add(arena, &packets, CR_IDS(block->packets)));
        CR_TRY(cr_scale_widen(arena, &proof->scale, block->scale, CR_MAX_CERTIFICATE_SCALE_BITS,
                              error));
    }
    proof->unit = cr_apply(arena, mpz_divexact, proof->scale, instance->scale);
    return cr_demands_build(arena, &packets, instance->packet_count, instance->weight,
                            &proof->sets);
}

/* No load is larger than the bound, so the bound's length also limits the memory needed. */
static cr_status sum_values(dual_check *check, mpq_ptr bound, cr_error *error)
{
    const cr_proof *proof = &check->proof;
    mpz_ptr sum = check->exact.last;
    size_t numbers = proof->instance->graph.edge_count;
    mpq_set_ui(bound, 0, 1);
    for (size_t b = 0; b < proof->dual->blocks.count; b++) {
        const cr_block *block = &proof->dual->blocks.at[b];
        mpz_set_ui(sum, 0);
        for (size_t moat = 0; moat < block->values.count; moat++) {
            if (mpz_sgn(CR_MPZ(block->values.at[moat])) < 0) {
                cr_error_set(error, "has a negative value");
                return cr_reject_moat(proof, block, moat, error);
            }
            mpz_add(sum, sum, CR_MPZ(block->values.at[moat]));
        }
        mpz_mul(sum, sum, CR_MPZ(proof->scale));
        mpz_divexact(sum, sum, CR_MPZ(block->scale));
        mpz_add(mpq_numref(bound), mpq_numref(bound), sum);
        numbers += 1 + block->values.count + block->vertices.items.count;
    }
    size_t bits = mpz_sizeinbase(mpq_numref(bound), 2);
    bits = bits > cr_bits(proof->scale) ? bits : cr_bits(proof->scale);
    if (bits > 64 && numbers > CR_MAX_CHECKED_BITS / bits)
        return CR_FAIL(error, CR_LIMIT,
                       "the moats' values take %zu bits over their common denominator; for a "
                       "certificate of this size that is past the limit of %llu bits in all",
                       bits, CR_MAX_CHECKED_BITS);
    mpz_set(mpq_denref(bound), CR_MPZ(proof->scale));
    mpq_canonicalize(bound);
    return CR_OK;
}

static cr_status find_loads(void *context, size_t index, unsigned worker, cr_error *error)
{
    dual_check *check = context;
    cr_id set = check->proof.sets.count - 1 - (cr_id)index;
    return cr_check_moats(&check->proof, set, &check->tables[worker], error);
}

/* Puts a load on an edge's stack, adding in the entries on top whose sets are `last` or before. */
static cr_status stack_load(dual_check *check, cr_entry *top, cr_entry entry, cr_id last)
{
    entry.load = cr_keep(&check->exact.arena, entry.load);
    while (!cr_is_zero(top->load) && (top->set <= last || top->set >= check->forgotten)) {
        if (top->set <= last)
            entry.load = exact_add(&check->exact, entry.load, top->load);
        cr_id place = top->below;
        *top = place ? check->lower.at[place - 1] : (cr_entry){CR_ZERO, 0, 0};
        if (place) {
            check->lower.at[place - 1].below = check->unused;
            check->unused = place;
        }
    }
    if (!cr_is_zero(top->load)) {
        if (!check->unused) {
            if (check->lower.count == CR_MAX_ITEMS)
                return CR_NO_MEMORY;
            CR_PUSH(&check->exact.arena, check->lower, (cr_entry){CR_ZERO, 0, 0});
            check->unused = (cr_id)check->lower.count;
        }
        entry.below = check->unused;
        check->unused = check->lower.at[entry.below - 1].below;
        check->lower.at[entry.below - 1] = *top;
    }
    *top = entry;
    return CR_OK;
}

/*
 * Laminar sets come in reverse preorder, so those inside this one are on top of each stack, and
 * the sum must fit this set's weight. A set that puts nothing on an edge needs no test there, as
 * the largest sets inside it are disjoint and have passed. Crossing sets stay apart, for split.c.
 */
static cr_status add_loads(void *context, size_t index, unsigned worker, cr_error *error)
{
    dual_check *check = context;
    const cr_proof *proof = &check->proof;
    const cr_demands *sets = &proof->sets;
    const cr_tables *found = &check->tables[worker];
    cr_id set = sets->count - 1 - (cr_id)index;
    cr_ids classes = cr_list(&sets->classes, set);
    cr_id last = set;
    while (sets->kind == CR_LAMINAR && last + 1 < sets->count &&
           cr_ids_contain(classes, cr_list(&sets->classes, last + 1)))
        last++;
    cr_int weight = exact_mul(&check->exact, sets->weight[set], proof->unit);
    cr_id overloaded = CR_NONE;
    for (size_t i = 0; i < found->loads.count; i++) {
        cr_id edge = found->loads.at[i].edge;
        cr_entry *top = &check->top[edge];
        CR_TRY(stack_load(check, top, (cr_entry){found->loads.at[i].load, set, 0}, last));
        if (!exact_fits(&check->exact, top->load, weight, proof->instance->graph.cost[edge]) &&
            edge < overloaded)
            overloaded = edge;
    }
    if (overloaded != CR_NONE)
        return cr_reject_edge(proof, overloaded, classes, check->top[overloaded].load, error);
    if (sets->kind == CR_LAMINAR && sets->parent[set] == CR_NONE)
        check->forgotten = set;
    return CR_OK;
}

static cr_status check_dual(dual_check *check, const cr_control *control, mpq_ptr bound,
                            cr_error *error)
{
    const cr_proof *proof = &check->proof;
    CR_TRY(survey(check, error));
    CR_TRY(sum_values(check, bound, error));
    CR_NEW(&check->exact.arena, check->top, proof->instance->graph.edge_count);
    check->forgotten = proof->sets.count;
    cr_control turns = {.threads = cr_workers(control, MOST_THREADS)};
    CR_TRY(cr_parallel_in_order(&turns, proof->sets.count, find_loads, add_loads, check, error));
    if (proof->sets.kind == CR_LAMINAR)
        return CR_OK;
    return cr_check_split(proof, check->top, check->lower.at, error);
}

cr_status cr_check_dual(const cr_instance *instance, const cr_dual *dual, const cr_control *control,
                        mpq_ptr bound, cr_error *error)
{
    dual_check check = {.proof = {.instance = instance, .dual = dual}};
    exact_init(&check.exact);
    for (size_t i = 0; i < MOST_THREADS; i++)
        exact_init(&check.tables[i].exact);
    cr_status status = check_dual(&check, control, bound, error);
    for (size_t i = 0; i < MOST_THREADS; i++) {
        exact_free(&check.tables[i].exact);
        cr_arena_free(&check.tables[i].arena);
    }
    exact_free(&check.exact);
    return status;
}
