#include "model/certificate.h"

cr_status cr_block_init(cr_block *block, const cr_instance *instance, cr_ids classes, cr_id root,
                        cr_int scale)
{
    *block = (cr_block){.root = root};
    block->scale = cr_keep(&block->arena, scale);
    for (size_t i = 0; i < classes.count; i++) {
        cr_ids packets = cr_list(&instance->demands.class_packets, classes.at[i]);
        for (size_t k = 0; k < packets.count; k++)
            CR_PUSH(&block->arena, block->packets, packets.at[k]);
    }
    block->packets.count = cr_ids_sort_unique(block->packets.at, block->packets.count);
    return CR_OK;
}

cr_status cr_block_add_moat(cr_block *block, cr_int value, cr_id parent, cr_ids vertices)
{
    CR_PUSH(&block->arena, block->values, cr_keep(&block->arena, value));
    CR_PUSH(&block->arena, block->parents, parent);
    return cr_lists_add(&block->arena, &block->vertices, vertices);
}

void cr_block_free(cr_block *block)
{
    cr_arena_free(&block->arena);
    *block = (cr_block){0};
}

static cr_status append_block(cr_dual *dual, cr_block *block)
{
    CR_PUSH(&dual->arena, dual->blocks, *block);
    *block = (cr_block){0};
    return CR_OK;
}

cr_status cr_dual_take(cr_dual *dual, cr_block *block)
{
    cr_status status = block->values.count > 0 ? append_block(dual, block) : CR_OK;
    cr_block_free(block);
    return status;
}

cr_status cr_dual_merge(cr_dual *to, cr_dual *from)
{
    cr_status status = CR_OK;
    for (size_t i = 0; i < from->blocks.count && status == CR_OK; i++)
        status = cr_dual_take(to, &from->blocks.at[i]);
    cr_dual_free(from);
    return status;
}

void cr_dual_value(const cr_dual *dual, mpq_ptr value)
{
    mpq_t part;
    mpq_init(part);
    mpq_set_ui(value, 0, 1);
    for (size_t b = 0; b < dual->blocks.count; b++) {
        const cr_block *block = &dual->blocks.at[b];
        cr_arena scratch = {0};
        cr_int sum = CR_ZERO;
        for (size_t i = 0; i < block->values.count; i++)
            sum = cr_add(&scratch, sum, block->values.at[i]);
        cr_fraction_to_mpq(part, (cr_fraction){sum, block->scale});
        mpq_add(value, value, part);
        cr_arena_free(&scratch);
    }
    mpq_clear(part);
}

void cr_dual_free(cr_dual *dual)
{
    for (size_t i = 0; i < dual->blocks.count; i++)
        cr_block_free(&dual->blocks.at[i]);
    cr_arena_free(&dual->arena);
    *dual = (cr_dual){0};
}

cr_status cr_certificate_claim(cr_certificate *certificate, const cr_instance *instance)
{
    cr_arena *arena = &certificate->arena;
    mpq_t bound;
    mpq_init(bound);
    cr_dual_value(&certificate->dual, bound);
    certificate->bound = cr_fraction_from_mpq(arena, bound);
    mpq_clear(bound);
    certificate->cost.denominator = cr_keep(arena, instance->scale);
    return cr_routing_cost(arena, instance, &certificate->routing, &certificate->cost.numerator);
}

void cr_certificate_free(cr_certificate *certificate)
{
    cr_routing_free(&certificate->routing);
    cr_dual_free(&certificate->dual);
    cr_arena_free(&certificate->arena);
    *certificate = (cr_certificate){0};
}
