#include "solve/search/blend.h"

#include "model/sets.h"

/* Blocks are numbered through the held dual, then through the offered one. */
typedef struct {
    cr_arena arena;
    cr_dual *held, *offered;
    size_t count;
    cr_sets overlap; /* of packets */
    mpq_t worth[2], kept[2], term;
} blend;

static cr_block *block_at(const blend *run, size_t index)
{
    size_t held = run->held->blocks.count;
    return index < held ? &run->held->blocks.at[index] : &run->offered->blocks.at[index - held];
}

/* Lists the blocks of each set of packets that overlapping blocks tie together. */
static cr_status form_parts(blend *run, cr_id packet_count, cr_lists *parts)
{
    cr_id *keys;
    CR_TRY(cr_sets_init(&run->arena, &run->overlap, packet_count));
    CR_NEW(&run->arena, keys, run->count);
    for (size_t b = 0; b < run->count; b++) {
        cr_ids packets = CR_IDS(block_at(run, b)->packets);
        for (size_t i = 1; i < packets.count; i++)
            cr_sets_join(&run->overlap, packets.at[0], packets.at[i]);
    }
    for (size_t b = 0; b < run->count; b++)
        keys[b] = cr_sets_find(&run->overlap, block_at(run, b)->packets.at[0]);
    return cr_lists_bucket(&run->arena, (cr_ids){keys, run->count}, packet_count, parts);
}

/* Frees the blocks of the side that is worth less, which leaves them without moats. */
static void settle_part(blend *run, cr_ids part)
{
    size_t held = run->held->blocks.count;
    mpq_set_ui(run->worth[0], 0, 1);
    mpq_set_ui(run->worth[1], 0, 1);
    for (size_t i = 0; i < part.count; i++) {
        mpq_ptr worth = run->worth[part.at[i] >= held];
        cr_dual_value(&(cr_dual){.blocks = {block_at(run, part.at[i]), 1, 1}}, run->term);
        mpq_add(worth, worth, run->term);
    }
    bool renewed = mpq_cmp(run->worth[1], run->worth[0]) > 0;
    mpq_add(run->kept[renewed], run->kept[renewed], run->worth[renewed]);
    for (size_t i = 0; i < part.count; i++)
        if ((part.at[i] >= held) != renewed)
            cr_block_free(block_at(run, part.at[i]));
}

static cr_status choose_blocks(blend *run, cr_id packet_count)
{
    cr_lists parts;
    CR_TRY(form_parts(run, packet_count, &parts));
    for (cr_id packet = 0; packet < packet_count; packet++)
        if (cr_list(&parts, packet).count > 0)
            settle_part(run, cr_list(&parts, packet));
    size_t kept = 0;
    for (size_t b = 0; b < run->held->blocks.count; b++)
        if (run->held->blocks.at[b].values.count > 0)
            run->held->blocks.at[kept++] = run->held->blocks.at[b];
    run->held->blocks.count = kept;
    return cr_dual_merge(run->held, run->offered);
}

cr_status cr_dual_blend(const cr_instance *instance, cr_dual *held, cr_dual *offered,
                        bool *mostly_new)
{
    blend run = {
        .held = held, .offered = offered, .count = held->blocks.count + offered->blocks.count};
    mpq_inits(run.worth[0], run.worth[1], run.kept[0], run.kept[1], run.term, NULL);
    cr_status status = choose_blocks(&run, instance->packet_count);
    *mostly_new = mpq_cmp(run.kept[1], run.kept[0]) > 0;
    mpq_clears(run.worth[0], run.worth[1], run.kept[0], run.kept[1], run.term, NULL);
    cr_dual_free(offered);
    cr_arena_free(&run.arena);
    return status;
}
