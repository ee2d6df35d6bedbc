/* Classes, demands and their kind, against the definitions, for every small family of sets. */
#include "model/demands.h"
#include "model/random.h"
#include "tests/support/testing.h"

enum { MAX_GROUPS = 10 };

/* Sets of packets are bit masks. Packet p weighs 2^p, so a set's weight is its mask. */
typedef struct {
    cr_id packet_count, group_count;
    unsigned wanted[MAX_GROUPS];
    cr_demands demands;
} family;

static bool cross(unsigned a, unsigned b)
{
    return a & b && a & ~b && b & ~a;
}

static cr_demand_kind kind_by_definition(const family *f)
{
    bool laminar = true;
    bool sunflower = true;
    for (cr_id a = 0; a < f->group_count; a++) {
        for (cr_id b = 0; b < a; b++) {
            laminar &= !cross(f->wanted[a], f->wanted[b]);
            sunflower &= (f->wanted[a] & f->wanted[b]) == (f->wanted[0] & f->wanted[1]);
        }
    }
    return laminar ? CR_LAMINAR : sunflower ? CR_SUNFLOWER : CR_GENERAL;
}

static unsigned groups_wanting(const family *f, cr_id packet)
{
    unsigned groups = 0;
    for (cr_id group = 0; group < f->group_count; group++)
        groups |= (f->wanted[group] >> packet & 1) << group;
    return groups;
}

static unsigned packets_in(const family *f, cr_ids classes)
{
    unsigned set = 0;
    for (size_t i = 0; i < classes.count; i++) {
        require(i == 0 || classes.at[i - 1] < classes.at[i]);
        cr_ids packets = cr_list(&f->demands.class_packets, classes.at[i]);
        for (size_t k = 0; k < packets.count; k++)
            set |= 1u << packets.at[k];
    }
    return set;
}

static unsigned demand_set(const family *f, cr_id demand)
{
    return packets_in(f, cr_list(&f->demands.classes, demand));
}

static void check_classes(const family *f)
{
    const cr_demands *demands = &f->demands;
    for (cr_id p = 0; p < f->packet_count; p++) {
        cr_id class_id = demands->class_of[p];
        require((class_id == CR_NONE) == (groups_wanting(f, p) == 0));
        if (class_id == CR_NONE)
            continue;
        unsigned alike = 0;
        for (cr_id q = 0; q < f->packet_count; q++)
            alike |= (unsigned)(groups_wanting(f, p) == groups_wanting(f, q)) << q;
        require(packets_in(f, IDS(class_id)) == alike);
        require(cr_equal(demands->class_weight[class_id], cr_small(alike)));
    }
}

static void check_demands(const family *f, cr_arena *arena)
{
    const cr_demands *demands = &f->demands;
    cr_id_vector found = {0};
    for (cr_id group = 0; group < f->group_count; group++) {
        cr_id demand = demands->of_group[group];
        require(demand_set(f, demand) == f->wanted[group]);
        require(cr_ids_contain(cr_list(&demands->groups, demand), IDS(group)));
    }
    for (cr_id demand = 0; demand < demands->count; demand++) {
        unsigned set = demand_set(f, demand);
        require(cr_equal(demands->weight[demand], cr_small(set)));
        assert_ok(
            cr_demands_containing(arena, demands, cr_list(&demands->classes, demand), &found));
        for (cr_id other = 0; other < demands->count; other++) {
            bool contains = !(set & ~demand_set(f, other));
            require(cr_ids_contain(CR_IDS(found), IDS(other)) == contains);
            require(!contains || other <= demand);
        }
        if (demands->kind == CR_LAMINAR)
            require(demands->parent[demand] ==
                    (found.count > 1 ? found.at[found.count - 2] : CR_NONE));
    }
}

static void check_preorder(const cr_demands *demands)
{
    for (cr_id demand = 0; demand < demands->count; demand++) {
        cr_ids classes = cr_list(&demands->classes, demand);
        require(classes.at[classes.count - 1] - classes.at[0] == classes.count - 1);
        cr_id open = demand ? demand - 1 : CR_NONE;
        while (open != CR_NONE && open != demands->parent[demand])
            open = demands->parent[open];
        require(open == demands->parent[demand]);
    }
}

static cr_demand_kind check_family(family *f)
{
    cr_arena arena = {0};
    cr_lists wanted = {0};
    cr_int weight[16];
    for (cr_id p = 0; p < COUNT(weight); p++)
        weight[p] = cr_small(1 << p);
    for (cr_id group = 0; group < f->group_count; group++) {
        cr_id packets[COUNT(weight)];
        size_t count = 0;
        for (cr_id p = 0; p < f->packet_count; p++)
            if (f->wanted[group] >> p & 1)
                packets[count++] = p;
        assert_ok(cr_lists_add(&arena, &wanted, (cr_ids){packets, count}));
    }
    assert_ok(cr_demands_build(&arena, &wanted, f->packet_count, weight, &f->demands));
    require(f->demands.kind == kind_by_definition(f));
    check_classes(f);
    check_demands(f, &arena);
    if (f->demands.kind == CR_LAMINAR)
        check_preorder(&f->demands);
    else
        require(cross(f->wanted[f->demands.crossing[0]], f->wanted[f->demands.crossing[1]]));
    cr_arena_free(&arena);
    return f->demands.kind;
}

static void every_family_of_up_to_four_sets_of_four_packets(void **state)
{
    (void)state;
    size_t seen[3] = {0};
    for (cr_id groups = 0, families = 1; groups <= 4; groups++, families *= 15) {
        for (unsigned code = 0; code < families; code++) {
            family f = {.packet_count = 4, .group_count = groups};
            for (unsigned group = 0, rest = code; group < groups; group++, rest /= 15)
                f.wanted[group] = 1 + rest % 15;
            test_context("family %u of %u groups", code, groups);
            seen[check_family(&f)]++;
        }
    }
    require(seen[CR_LAMINAR] && seen[CR_SUNFLOWER] && seen[CR_GENERAL]);
}

/* All sets but the last are drawn until they cross none before, so most families are deep. */
static void larger_families_that_are_laminar_or_nearly(void **state)
{
    (void)state;
    for (unsigned seed = 0; seed < 3000; seed++) {
        cr_random random = {seed};
        family f = {.packet_count = 8};
        while (f.group_count < MAX_GROUPS) {
            f.wanted[f.group_count++] = 1 + cr_random_below(&random, 255);
            if ((f.group_count < MAX_GROUPS || seed % 2) && kind_by_definition(&f) != CR_LAMINAR)
                f.group_count--;
        }
        test_context("seed %u", seed);
        check_family(&f);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_family_of_up_to_four_sets_of_four_packets),
        cmocka_unit_test(larger_families_that_are_laminar_or_nearly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
