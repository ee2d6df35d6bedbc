/* Builds unit-cost instances straight into the model. */
#include "tests/support/unweighted.h"

enum { LARGEST_COMPONENT = 60 };

static cr_id add_packet(cr_builder *builder, const char *name, int64_t weight)
{
    cr_id packet = 0;
    assert_ok(cr_builder_packet(builder, cr_text_of(name), (cr_fraction){cr_small(weight), CR_ONE},
                                &packet, &test_error));
    return packet;
}

cr_builder unweighted_start(cr_id vertices, bool path)
{
    cr_builder builder = {0};
    assert_ok(cr_builder_numbered_vertices(&builder, vertices, &test_error));
    add_packet(&builder, "core", 3);
    for (cr_id vertex = 1; path && vertex < vertices; vertex++)
        unweighted_edge(&builder, vertex - 1, vertex);
    return builder;
}

void unweighted_edge(cr_builder *builder, cr_id from, cr_id to)
{
    assert_ok(cr_builder_edge(builder, from, to, (cr_fraction){CR_ONE, CR_ONE}, &test_error));
}

void unweighted_group(cr_builder *builder, cr_ids terminals)
{
    char name[16];
    cr_id group = builder->instance.group_names.count;
    snprintf(name, sizeof name, "g%u", group);
    cr_id petal = add_packet(builder, name, group + 1);
    assert_ok(cr_builder_group(builder, cr_text_of(name), terminals, IDS(0, petal), &test_error));
}

cr_instance unweighted_finish(cr_builder *builder)
{
    cr_instance instance = {0};
    assert_ok(cr_builder_finish(builder, &instance, &test_error));
    return instance;
}

/* Each group has a pair of its own, and each vertex goes to one group. */
static void add_component(cr_builder *builder, cr_random *random, cr_id first, cr_id size,
                          cr_id groups)
{
    cr_id owner[LARGEST_COMPONENT], terminals[LARGEST_COMPONENT + 2];
    for (cr_id i = 0; i < size; i++) {
        owner[i] = cr_random_below(random, groups);
        if (i > 0)
            unweighted_edge(builder, first + i - 1, first + i);
    }
    for (cr_id extra = cr_random_below(random, 4 * size); extra > 0; extra--) {
        cr_id from = first + cr_random_below(random, size);
        unweighted_edge(builder, from, first + cr_random_below(random, size));
    }
    for (cr_id group = 0; group < groups; group++) {
        cr_id count = 2;
        terminals[0] = first + 1 + cr_random_below(random, size - 1);
        terminals[1] = first + cr_random_below(random, terminals[0] - first);
        for (cr_id i = 0; i < size; i++)
            if (owner[i] == group)
                terminals[count++] = first + i;
        unweighted_group(builder, (cr_ids){terminals, count});
    }
}

cr_instance unweighted_sample(uint64_t seed)
{
    test_context("unweighted sample %llu", (unsigned long long)seed);
    cr_random random = {seed};
    cr_id groups = 1 + (cr_id)(seed % 12),
          size = 2 + cr_random_below(&random, LARGEST_COMPONENT - 1);
    cr_id components = 1 + cr_random_below(&random, groups < 3 ? groups : 3);
    cr_builder builder = unweighted_start(components * size, false);
    for (cr_id i = 0; i < components; i++)
        add_component(&builder, &random, i * size, size, (groups + i) / components);
    return unweighted_finish(&builder);
}
