/* Arenas, lists of ids, name tables and disjoint sets. */
#include <string.h>

#include "model/names.h"
#include "model/random.h"
#include "model/sets.h"
#include "tests/support/testing.h"

static void an_arena_refuses_sizes_that_overflow(void **state)
{
    (void)state;
    cr_arena arena = {0};
    assert_null(cr_alloc(&arena, SIZE_MAX / 2 + 1, 2));
    assert_null(cr_alloc(&arena, SIZE_MAX - 3, 1));
    assert_null(cr_alloc_none(&arena, SIZE_MAX / 4));
    char *text = cr_format(&arena, "%s %Zd", "kept", CR_MPZ(cr_small(-7)));
    assert_null(cr_resize(&arena, text, SIZE_MAX / 2 + 1, 2));
    assert_string_equal(text, "kept -7");
    assert_non_null(cr_alloc(&arena, 0, 8));
    cr_arena_free(&arena);
}

static void allocations_survive_their_neighbours(void **state)
{
    (void)state;
    cr_arena arena = {0};
    cr_random random = {1};
    size_t *held[16] = {0};
    for (int step = 0; step < 2000; step++) {
        size_t slot = cr_random_below(&random, COUNT(held));
        size_t count = 1 + cr_random_below(&random, 500);
        if (count % 3 == 0) {
            cr_release(&arena, held[slot]);
            held[slot] = cr_alloc(&arena, count, sizeof **held);
            require(held[slot] && held[slot][count - 1] == 0);
        } else {
            bool used = held[slot] != NULL;
            held[slot] = cr_resize(&arena, held[slot], count, sizeof **held);
            require(held[slot] && (!used || held[slot][0] == slot));
        }
        require((uintptr_t)held[slot] % _Alignof(max_align_t) == 0);
        held[slot][0] = slot;
    }
    cr_arena_free(&arena);
    assert_null(arena.allocations);
}

static void lists_invert_and_bucket(void **state)
{
    (void)state;
    cr_arena arena = {0};
    cr_lists lists = {0};
    cr_lists out;
    assert_ok(cr_lists_add(&arena, &lists, NO_IDS));
    assert_ok(cr_lists_add(&arena, &lists, IDS(3, 0)));
    assert_ok(cr_lists_add(&arena, &lists, IDS(3)));
    assert_int_equal(cr_lists_count(&lists), 3);
    assert_ids_equal(cr_list(&lists, 0), NO_IDS);
    assert_ids_equal(cr_list(&lists, 1), IDS(3, 0));

    assert_ok(cr_lists_invert(&arena, &lists, 5, &out));
    assert_int_equal(cr_lists_count(&out), 5);
    assert_ids_equal(cr_list(&out, 0), IDS(1));
    assert_ids_equal(cr_list(&out, 3), IDS(1, 2));
    assert_ids_equal(cr_list(&out, 4), NO_IDS);

    assert_ok(cr_lists_bucket(&arena, IDS(2, CR_NONE, 0, 2), 3, &out));
    assert_ids_equal(cr_list(&out, 0), IDS(2));
    assert_ids_equal(cr_list(&out, 1), NO_IDS);
    assert_ids_equal(cr_list(&out, 2), IDS(0, 3));
    cr_arena_free(&arena);
}

static void ids_sort_and_compare(void **state)
{
    (void)state;
    cr_id ids[] = {4, 1, CR_NONE, 4, 0, 1};
    cr_ids sorted = {ids, cr_ids_sort_unique(ids, COUNT(ids))};
    assert_int_equal(sorted.count, 4);
    assert_memory_equal(ids, ((cr_id[]){0, 1, 4, CR_NONE}), 4 * sizeof *ids);
    assert_int_equal(cr_ids_sort_unique(NULL, 0), 0);
    assert_int_equal(cr_ids_sort_unique((cr_id[]){1, 2, 2}, 3), 2);
    require(cr_ids_compare(IDS(1, 2), IDS(1, 2, 0)) < 0);
    require(cr_ids_compare(IDS(1, 3), IDS(1, 2, 9)) > 0);
    require(cr_ids_compare(NO_IDS, IDS(0)) < 0);
}

static cr_ids members(unsigned set, cr_id *ids)
{
    size_t count = 0;
    for (cr_id id = 0; set >> id; id++)
        if (set >> id & 1)
            ids[count++] = id;
    return (cr_ids){ids, count};
}

static void containment_holds_for_all_small_sets(void **state)
{
    (void)state;
    cr_id a[7];
    cr_id b[7];
    for (unsigned outer = 0; outer < 128; outer++)
        for (unsigned inner = 0; inner < 128; inner++)
            require(cr_ids_contain(members(outer, a), members(inner, b)) == !(inner & ~outer));
}

static cr_id intern(cr_arena *arena, cr_names *names, const char *name)
{
    cr_id id;
    assert_ok(cr_names_intern(arena, names, cr_text_of(name), &id));
    assert_string_equal(cr_name(names, id), name);
    assert_int_equal(cr_name_text(names, id).length, strlen(name));
    assert_int_equal(cr_names_find(names, cr_text_of(name)), id);
    return id;
}

static void names_keep_their_ids_as_the_table_grows(void **state)
{
    (void)state;
    cr_arena arena = {0};
    cr_names names = {0};
    assert_int_equal(cr_names_find(&names, cr_text_of("")), CR_NONE);
    for (int pass = 0; pass < 2; pass++) {
        assert_int_equal(intern(&arena, &names, ""), 0);
        for (cr_id i = 1; i < 30000; i++) {
            char name[32];
            snprintf(name, sizeof name, i % 3 == 0 ? "%u" : i % 3 == 1 ? "n%u" : "%u\xC3\xA9", i);
            assert_int_equal(intern(&arena, &names, name), i);
        }
    }
    assert_int_equal(cr_names_find(&names, cr_text_of("N1")), CR_NONE);
    cr_arena_free(&arena);
}

static void only_the_plain_spelling_finds_a_numbered_name(void **state)
{
    (void)state;
    static const char *const others[] = {"0", "01", "+1", "1 ", "1.0", "1002", "4294967297", ":"};
    cr_arena arena = {0};
    cr_names names = {0};
    assert_ok(cr_names_number(&arena, &names, 1001));
    for (cr_id i = 0; i < 1001; i++)
        assert_int_equal(intern(&arena, &names, cr_format(&arena, "%u", i + 1)), i);
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < COUNT(others); i++)
            assert_int_equal(intern(&arena, &names, others[i]), 1001 + i);
    cr_arena_free(&arena);
}

static void sets_undo_to_any_earlier_state(void **state)
{
    (void)state;
    enum { SIZE = 24 };
    cr_id labels[SIZE][SIZE]; /* by the number of unions, then by element */
    cr_arena arena = {0};
    cr_random random = {2};
    cr_sets sets;
    assert_ok(cr_sets_init(&arena, &sets, SIZE));
    for (cr_id i = 0; i < SIZE; i++)
        labels[0][i] = i;
    for (int step = 0; step < 5000; step++) {
        if (step % 37 == 0)
            cr_sets_undo(&sets, cr_random_below(&random, (uint32_t)sets.unions + 1));
        const cr_id *label = labels[sets.unions];
        cr_id a = cr_random_below(&random, SIZE);
        cr_id b = cr_random_below(&random, SIZE);
        require((cr_sets_find(&sets, a) == cr_sets_find(&sets, b)) == (label[a] == label[b]));
        require(cr_sets_join(&sets, a, b) == (label[a] != label[b]));
        cr_id size = 0;
        for (cr_id i = 0; i < SIZE; i++) {
            labels[sets.unions][i] = label[i] == label[a] ? label[b] : label[i];
            size += labels[sets.unions][i] == label[b];
        }
        assert_int_equal(sets.others[cr_sets_find(&sets, a)] + 1, size);
    }
    cr_arena_free(&arena);
}

static void random_numbers_are_splitmix64(void **state)
{
    (void)state;
    cr_random random = {0};
    require(cr_random_next(&random) == 0xE220A8397B1DCDAFu);
    require(cr_random_next(&random) == 0x6E789E6AA1B965F4u);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_arena_refuses_sizes_that_overflow),
        cmocka_unit_test(allocations_survive_their_neighbours),
        cmocka_unit_test(lists_invert_and_bucket),
        cmocka_unit_test(ids_sort_and_compare),
        cmocka_unit_test(containment_holds_for_all_small_sets),
        cmocka_unit_test(names_keep_their_ids_as_the_table_grows),
        cmocka_unit_test(only_the_plain_spelling_finds_a_numbered_name),
        cmocka_unit_test(sets_undo_to_any_earlier_state),
        cmocka_unit_test(random_numbers_are_splitmix64),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
