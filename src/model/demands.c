#include "model/demands.h"

#include <stdlib.h>

typedef struct {
    cr_ids list;
    cr_id id;
} keyed;

static int by_id(const keyed *a, const keyed *b)
{
    return (a->id > b->id) - (a->id < b->id);
}

static int longest_first(const void *left, const void *right)
{
    const keyed *a = left;
    const keyed *b = right;
    if (a->list.count != b->list.count)
        return a->list.count > b->list.count ? -1 : 1;
    int order = cr_ids_compare(a->list, b->list);
    return order ? order : by_id(a, b);
}

static int lexicographic(const void *left, const void *right)
{
    int order = cr_ids_compare(((const keyed *)left)->list, ((const keyed *)right)->list);
    return order ? order : by_id(left, right);
}

static int supersets_first(const void *left, const void *right)
{
    cr_id a = ((const keyed *)left)->list.at[0];
    cr_id b = ((const keyed *)right)->list.at[0];
    return a != b ? (a > b) - (a < b) : longest_first(left, right);
}

static cr_status sort_lists(cr_arena *arena, const cr_lists *lists,
                            int (*order)(const void *, const void *), keyed **sorted)
{
    CR_NEW(arena, *sorted, cr_lists_count(lists));
    for (cr_id i = 0; i < cr_lists_count(lists); i++)
        (*sorted)[i] = (keyed){cr_list(lists, i), i};
    qsort(*sorted, cr_lists_count(lists), sizeof **sorted, order);
    return CR_OK;
}

/*
 * Sorts packets by who wants them, the largest demands deciding first. Equal neighbours are a
 * class, and the classes of a laminar demand come out side by side, the largest sibling's last.
 */
static cr_status find_classes(cr_arena *arena, cr_arena *scratch, const cr_lists *wanted,
                              cr_id packet_count, cr_demands *demands)
{
    keyed *groups;
    keyed *packets;
    cr_lists ranked = {0};
    cr_lists wanted_by;
    CR_TRY(sort_lists(scratch, wanted, longest_first, &groups));
    for (cr_id i = 0; i < cr_lists_count(wanted); i++)
        CR_TRY(cr_lists_add(scratch, &ranked, groups[i].list));
    CR_TRY(cr_lists_invert(scratch, &ranked, packet_count, &wanted_by));
    CR_TRY(sort_lists(scratch, &wanted_by, lexicographic, &packets));

    CR_NEW_NONE(arena, demands->class_of, packet_count);
    for (cr_id i = packet_count; i-- > 0 && packets[i].list.count > 0;) {
        if (i + 1 == packet_count || cr_ids_compare(packets[i + 1].list, packets[i].list) != 0)
            demands->class_count++;
        demands->class_of[packets[i].id] = demands->class_count - 1;
    }
    return cr_lists_bucket(arena, (cr_ids){demands->class_of, packet_count}, demands->class_count,
                           &demands->class_packets);
}

/* Each group's classes: a class counts where its first packet stands. */
static cr_status classes_by_group(cr_arena *scratch, const cr_lists *wanted,
                                  const cr_demands *demands, cr_lists *classes)
{
    for (cr_id group = 0; group < cr_lists_count(wanted); group++) {
        cr_ids packets = cr_list(wanted, group);
        size_t start = classes->items.count;
        for (size_t i = 0; i < packets.count; i++) {
            cr_id class_id = demands->class_of[packets.at[i]];
            if (cr_list(&demands->class_packets, class_id).at[0] == packets.at[i])
                CR_PUSH(scratch, classes->items, class_id);
        }
        cr_ids_sort_unique(classes->items.at + start, classes->items.count - start);
        CR_TRY(cr_lists_close(scratch, classes));
    }
    return CR_OK;
}

static cr_status find_demands(cr_arena *arena, cr_arena *scratch, const cr_lists *wanted,
                              cr_demands *demands)
{
    cr_id group_count = cr_lists_count(wanted);
    cr_lists classes = {0};
    keyed *groups;
    CR_TRY(classes_by_group(scratch, wanted, demands, &classes));
    CR_TRY(sort_lists(scratch, &classes, supersets_first, &groups));
    CR_NEW(arena, demands->of_group, group_count);
    for (cr_id i = 0; i < group_count; i++) {
        if (i == 0 || cr_ids_compare(groups[i - 1].list, groups[i].list) != 0) {
            CR_TRY(cr_lists_add(arena, &demands->classes, groups[i].list));
            demands->count++;
        }
        demands->of_group[groups[i].id] = demands->count - 1;
    }
    CR_TRY(cr_lists_bucket(arena, (cr_ids){demands->of_group, group_count}, demands->count,
                           &demands->groups));
    return cr_lists_invert(arena, &demands->classes, demands->class_count, &demands->class_demands);
}

static cr_status sum_weights(cr_arena *arena, const cr_lists *parts, const cr_int *weight,
                             cr_int **sums)
{
    mpz_t sum;
    CR_NEW(arena, *sums, cr_lists_count(parts));
    mpz_init(sum);
    for (cr_id whole = 0; whole < cr_lists_count(parts); whole++) {
        cr_ids list = cr_list(parts, whole);
        mpz_set_ui(sum, 0);
        for (size_t i = 0; i < list.count; i++)
            mpz_add(sum, sum, CR_MPZ(weight[list.at[i]]));
        (*sums)[whole] = cr_from_mpz(arena, sum);
    }
    mpz_clear(sum);
    return CR_OK;
}

/* Demands are laminar exactly when those that hold any one class form a chain. */
static bool find_parents(cr_demands *demands)
{
    for (cr_id class_id = 0; class_id < demands->class_count; class_id++) {
        cr_ids chain = cr_list(&demands->class_demands, class_id);
        for (size_t i = 1; i < chain.count; i++) {
            cr_id outer = chain.at[i - 1];
            cr_id inner = chain.at[i];
            if (demands->parent[inner] == outer)
                continue;
            if (!cr_ids_contain(cr_list(&demands->classes, outer),
                                cr_list(&demands->classes, inner))) {
                cr_id a = cr_list(&demands->groups, outer).at[0];
                cr_id b = cr_list(&demands->groups, inner).at[0];
                demands->crossing[a > b] = a;
                demands->crossing[a < b] = b;
                return false;
            }
            demands->parent[inner] = outer;
        }
    }
    return true;
}

static bool is_sunflower(const cr_demands *demands)
{
    for (cr_id class_id = 0; class_id < demands->class_count; class_id++) {
        cr_ids holders = cr_list(&demands->class_demands, class_id);
        bool petal = holders.count == 1 && cr_list(&demands->groups, holders.at[0]).count == 1;
        if (!petal && holders.count != demands->count)
            return false;
    }
    return true;
}

cr_status cr_demands_build(cr_arena *arena, const cr_lists *wanted, cr_id packet_count,
                           const cr_int *packet_weight, cr_demands *demands)
{
    cr_arena scratch = {0};
    *demands = (cr_demands){0};
    cr_status status = find_classes(arena, &scratch, wanted, packet_count, demands);
    if (status == CR_OK)
        status = find_demands(arena, &scratch, wanted, demands);
    cr_arena_free(&scratch);
    CR_TRY(status);
    CR_TRY(sum_weights(arena, &demands->class_packets, packet_weight, &demands->class_weight));
    CR_TRY(sum_weights(arena, &demands->classes, demands->class_weight, &demands->weight));
    CR_NEW_NONE(arena, demands->parent, demands->count);
    if (!find_parents(demands)) {
        demands->kind = is_sunflower(demands) ? CR_SUNFLOWER : CR_GENERAL;
        demands->parent = NULL;
    }
    return CR_OK;
}

cr_status cr_demands_containing(cr_arena *arena, const cr_demands *demands, cr_ids classes,
                                cr_id_vector *found)
{
    cr_ids candidates = cr_list(&demands->class_demands, classes.at[0]);
    for (size_t i = 1; i < classes.count; i++) {
        cr_ids holders = cr_list(&demands->class_demands, classes.at[i]);
        if (holders.count < candidates.count)
            candidates = holders;
    }
    found->count = 0;
    for (size_t i = 0; i < candidates.count; i++)
        if (cr_ids_contain(cr_list(&demands->classes, candidates.at[i]), classes))
            CR_PUSH(arena, *found, candidates.at[i]);
    return CR_OK;
}
