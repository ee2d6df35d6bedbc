/*
 * The rules of version 2 at their strongest: a linear program finds the best blocks for each step,
 * under random assumptions. Then the certificates, which have no room to spare, are mutated.
 */
#include <glpk.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/certificate_file.h"
#include "tests/support/naive.h"
#include "tests/support/reading.h"
#include "tests/support/trees.h"

enum { MOST_TERMS = 256, MOST_LEADERS = 3, MOST_POTENTIALS = 64, GRID = 1 << 24 };

/* Contradictory assumptions allow any value, so every variable stays within this. */
static const double BOX = 64;

/* sum <= limit. GLPK counts from 1. */
typedef struct {
    int count, column[MOST_TERMS];
    double factor[MOST_TERMS];
} row;

/* The columns of one packet set's blocks. Those of a list are consecutive. */
typedef struct {
    cr_forest_block forest;
    int prices, heights[MOST_POTENTIALS];
    cr_id root;
    int moats[2][1 << 5]; /* by `rooted`, and by vertex set; 0 if that is not legal */
} set_columns;

typedef struct {
    glp_prob *lp;
    tree_trial *t;
    const naive_case *known;
    const cr_graph *graph;
    double size; /* costs are divided by this whole number */
    row capacity[NAIVE_EDGES][NAIVE_PACKETS];
} program;

static void term(row *r, int column, double factor)
{
    int at = 1;
    while (at <= r->count && r->column[at] != column)
        at++;
    require(at < MOST_TERMS);
    r->factor[at] = factor + (at > r->count ? 0 : r->factor[at]);
    r->column[at] = column;
    r->count += at > r->count;
}

static void at_most(program *p, const row *r, double limit)
{
    int index = glp_add_rows(p->lp, 1);
    glp_set_row_bnds(p->lp, index, GLP_UP, 0, limit);
    glp_set_mat_row(p->lp, index, r->count, r->column, r->factor);
}

static int columns(program *p, size_t count, double least, double gain)
{
    int first = glp_get_num_cols(p->lp) + 1;
    for (size_t i = 0; i < count; i++) {
        int column = glp_add_cols(p->lp, 1);
        glp_set_col_bnds(p->lp, column, GLP_DB, least, BOX);
        glp_set_obj_coef(p->lp, column, gain);
    }
    return first;
}

static double price_of(const program *p, cr_id edge, uint64_t packets)
{
    naive_price(&p->t->instance, edge, packets, p->t->proved);
    return mpq_get_d(p->t->proved) / p->size;
}

/* Each leader has potentials to most of its other tied vertices, for `*` or for each root. */
static void choose_potentials(program *p, uint64_t packets, set_columns *set)
{
    cr_forest_block *block = &set->forest;
    for (cr_id owner = 0; owner < block->leaders.count; owner++) {
        cr_id room[64];
        cr_ids tied = members(naive_tied(p->known, packets, block->leaders.at[owner]), room);
        for (size_t i = 0; i < tied.count; i++) {
            cr_id style = trial_below(p->t, 8);
            for (cr_id root = 0; root <= owner + 1; root++) {
                bool any = root > owner;
                if ((any ? style > 2 : style < 2) ||
                    (root == owner && tied.at[i] == block->leaders.at[owner]))
                    continue;
                require(block->potentials.count < MOST_POTENTIALS);
                set->heights[block->potentials.count] = columns(p, p->graph->vertex_count, -BOX, 0);
                for (cr_id v = 0; v < p->graph->vertex_count; v++)
                    assert_ok(cr_forest_block_add_height(block, v, CR_ZERO));
                assert_ok(cr_forest_block_add_potential(
                    block, (cr_potential){any ? CR_NONE : root, owner, tied.at[i], 0}));
            }
        }
    }
}

/* price(t) - Y(r, t) */
static void shortfall(const set_columns *set, cr_id r, cr_id t, row *sum)
{
    const cr_forest_block *block = &set->forest;
    term(sum, set->prices + (int)t, 1);
    for (size_t i = 0; i < block->potentials.count; i++) {
        cr_potential potential = block->potentials.at[i];
        if (potential.owner == t && (potential.root == r || potential.root == CR_NONE)) {
            term(sum, set->heights[i] + (int)potential.target, -1);
            term(sum, set->heights[i] + (int)block->leaders.at[r], 1);
        }
    }
}

/* A price above its term of the worth would gain nothing, so each is kept below it. */
static void bound_prices(program *p, uint64_t packets, set_columns *set)
{
    cr_ids leaders = CR_IDS(set->forest.leaders);
    set->prices = columns(p, leaders.count, -BOX, 1);
    for (cr_id r = 0; r < leaders.count; r++) {
        row own = {0};
        shortfall(set, r, r, &own);
        for (cr_id t = r + 1; t < leaders.count; t++) {
            if (naive_apart(p->known, packets, leaders.at[r]) & bit(leaders.at[t]))
                continue;
            row other = {0};
            int lack = columns(p, 1, 0, 0);
            shortfall(set, r, t, &other);
            term(&other, lack, -1);
            at_most(p, &other, 0);
            term(&own, lack, 1);
        }
        at_most(p, &own, 0);
    }
}

static void add_climbs(program *p, const set_columns *set, cr_id root, cr_id u, cr_id v, row *sum)
{
    for (size_t i = 0; i < set->forest.potentials.count; i++) {
        if (set->forest.potentials.at[i].root != root)
            continue;
        int climb = columns(p, 1, 0, 0), h = set->heights[i];
        at_most(p, &(row){3, {0, h + (int)v, h + (int)u, climb}, {0, 1, -1, -1}}, 0);
        term(sum, climb, 1);
    }
}

static void bound_forest_load(program *p, const set_columns *set, cr_id u, cr_id v, int load)
{
    cr_ids leaders = CR_IDS(set->forest.leaders);
    row shared = {1, {0, load}, {0, -1}};
    add_climbs(p, set, CR_NONE, u, v, &shared);
    at_most(p, &shared, 0);
    for (cr_id r = 0; r < leaders.count; r++) {
        if (naive_apart(p->known, mask(CR_IDS(set->forest.packets)), leaders.at[r]) &
            (bit(u) | bit(v)))
            continue;
        row own = shared;
        add_climbs(p, set, r, u, v, &own);
        at_most(p, &own, 0);
    }
}

static void add_entering(const int *moats, cr_id u, cr_id v, row *sum)
{
    for (cr_id cut = 0; cut < 1 << 5; cut++)
        if (moats[cut] && cut & bit(v) && !(cut & bit(u)))
            term(sum, moats[cut], 1);
}

static void load_edge(program *p, uint64_t packets, const set_columns *set, cr_id edge)
{
    cr_id ends[2] = {p->graph->edges[edge].from, p->graph->edges[edge].to};
    int forest = columns(p, 1, 0, 0), rooted = columns(p, 1, 0, 0), overload = columns(p, 1, 0, -1);
    row total = {3, {0, forest, rooted, overload}, {0, 1, 1, -1}};
    for (size_t side = 0; side < 2; side++) {
        row entering = {1, {0, rooted}, {0, -1}};
        bound_forest_load(p, set, ends[side], ends[1 - side], forest);
        add_entering(set->moats[true], ends[side], ends[1 - side], &entering);
        add_entering(set->moats[false], ends[side], ends[1 - side], &total);
        at_most(p, &entering, 0);
    }
    for (cr_id packet = 0; packet < NAIVE_PACKETS; packet++) {
        if (!(packets & ~p->known->paid[edge] & bit(packet)))
            continue;
        int share = columns(p, 1, 0, 0);
        term(&total, share, -1);
        term(&p->capacity[edge][packet], share, 1);
    }
    at_most(p, &total, 0);
}

static void add_set(program *p, uint64_t packets, set_columns *set)
{
    tree_trial *t = p->t;
    *set = (set_columns){
        .forest = trial_forest(packets, (cr_fraction){cr_small((int64_t)p->size), cr_small(GRID)}),
        .root = trial_vertex(t, naive_sinks(&t->instance, packets))};
    trial_leaders(t, p->known, MOST_LEADERS, &set->forest);
    choose_potentials(p, packets, set);
    bound_prices(p, packets, set);
    for (size_t rooted = 0; rooted < 2; rooted++) {
        cr_block kind = {.root = rooted ? set->root : CR_NONE, .packets = set->forest.packets};
        for (cr_id cut = trial_below(t, 2) ? 1 : 1 << 5; cut < bit(p->graph->vertex_count); cut++)
            if (naive_moat_legal(&t->instance, &kind, cut))
                set->moats[rooted][cut] = columns(p, 1, 0, 1);
    }
    for (cr_id e = 0; e < p->graph->edge_count; e++)
        if (p->graph->edges[e].from != p->graph->edges[e].to &&
            !(p->known->closed[e] & bit((cr_id)packets)))
            load_edge(p, packets, set, e);
}

static int64_t rounded(const program *p, int column)
{
    return llround(glp_get_col_prim(p->lp, column) * GRID);
}

static void take_set(program *p, uint64_t packets, set_columns *set, cr_dual *dual)
{
    cr_forest_block *block = &set->forest;
    cr_id vertices = p->graph->vertex_count, room[64];
    for (size_t r = 0; r < block->leaders.count; r++)
        block->prices.at[r] = cr_small(rounded(p, set->prices + (int)r));
    for (size_t i = 0; i < block->heights.count; i++)
        block->heights.at[i] =
            cr_small(rounded(p, set->heights[i / vertices] + (int)(i % vertices)));
    assert_ok(cr_dual_take_forest(dual, block));
    for (size_t rooted = 0; rooted < 2; rooted++) {
        for (cr_id cut = 0; cut < 1 << 5; cut++) {
            int64_t value = set->moats[rooted][cut] ? rounded(p, set->moats[rooted][cut]) : 0;
            if (value <= 0)
                continue;
            cr_block moats = trial_moats(packets, rooted ? set->root : CR_NONE, cr_small(GRID));
            assert_ok(cr_block_add_moat(&moats, cr_small(value * (int64_t)p->size), CR_NONE,
                                        members(cut, room)));
            assert_ok(cr_dual_take(dual, &moats));
        }
    }
}

/* The value that the rules give the rounded solution must be the program's own. */
static void fill_by_lp(tree_trial *t, const naive_case *known, cr_dual *dual)
{
    set_columns sets[TRIAL_SETS] = {0};
    program *p = calloc(1, sizeof *p);
    require(p);
    p->lp = glp_create_prob();
    p->t = t;
    p->known = known;
    p->graph = &t->instance.graph;
    p->size = floor(mpq_get_d(t->optimum)) + 1;
    for (size_t i = 0; i < t->set_count; i++)
        add_set(p, t->sets[i], &sets[i]);
    double paid = 0;
    for (cr_id e = 0; e < p->graph->edge_count; e++) {
        paid += price_of(p, e, known->paid[e]);
        for (cr_id packet = 0; packet < t->instance.packet_count; packet++)
            at_most(p, &p->capacity[e][packet], price_of(p, e, bit(packet)));
    }
    glp_set_obj_dir(p->lp, GLP_MAX);
    require(glp_simplex(p->lp, NULL) == 0 && glp_get_status(p->lp) == GLP_OPT);
    for (size_t i = 0; i < t->set_count; i++)
        take_set(p, t->sets[i], &sets[i], dual);
    naive_case same = *known;
    require(naive_step(&same, dual, NULL, t->proved));
    require(fabs(mpq_get_d(t->proved) / p->size - paid - glp_get_obj_val(p->lp)) < 1e-4);
    glp_delete_prob(p->lp);
    free(p);
}

enum { MOST_WORDS = 1 << 13 };

/* A certificate's words. A line's end is a word too. */
typedef struct {
    const char *at[MOST_WORDS];
    size_t count;
} words;

static size_t line_start(const words *text, size_t at)
{
    while (at > 0 && text->at[at - 1][0] != '\n')
        at--;
    return at;
}

static void put_line(FILE *stream, const words *text, size_t at)
{
    do
        fprintf(stream, "%s ", text->at[at]);
    while (text->at[at++][0] != '\n');
}

/* The word in the same place of another line with the same keyword, or a nearby number. */
static void put_changed(tree_trial *t, FILE *stream, const words *text, size_t at)
{
    static const char *const others[] = {"*",  "1",  "2", "v0",   "v1",   "v2",
                                         "p0", "p1", "",  "leaf", "prune"};
    const char *word = text->at[at];
    char *end;
    long long number = strtoll(word, &end, 10);
    if (end != word && trial_below(t, 4))
        fprintf(stream, "%lld%s ",
                llabs(number) > 9
                    ? number + (llabs(number) + GRID) / 8 * ((int)trial_below(t, 4) - 1)
                    : number + 1 - 2 * (long long)trial_below(t, 2),
                end);
    else if (word[0] == 'v' || word[0] == 'p')
        fprintf(stream, "%c%u ", word[0],
                trial_below(t, word[0] == 'v' ? t->instance.graph.vertex_count
                                              : t->instance.packet_count));
    else
        fprintf(stream, "%s ", others[trial_below(t, COUNT(others))]);
}

/* Changes a word, or drops a line, or puts another line before it or in its place. */
static const char *mutated(tree_trial *t, const words *text, size_t first)
{
    size_t other = line_start(text, first + trial_below(t, text->count - first));
    size_t at = first + trial_below(t, text->count - first);
    size_t line = line_start(text, at);
    cr_id how = trial_below(t, 8);
    FILE *stream = capture_start();
    for (size_t i = 0; i < text->count; i++) {
        if (i == line && how < 2)
            put_line(stream, text, other);
        if (how > 2 && i == (how == 3 ? line + 1 : at) && text->at[i][0] != '\n')
            put_changed(t, stream, text, i);
        else if (how == 0 || how > 2 || line_start(text, i) != line)
            fputs(text->at[i], stream), fputc(' ', stream);
    }
    fputs("end\n", stream);
    return capture_end(stream);
}

/* Gives how many mutants were legal. */
static size_t check_mutants(tree_trial *t, size_t count)
{
    static words text;
    cr_certificate *certificate = &t->certificate;
    size_t legal = 0;
    certificate->cost = certificate->bound = (cr_fraction){CR_ZERO, CR_ONE};
    FILE *stream = capture_start();
    assert_ok(cr_write_certificate(&t->instance, certificate, NULL, stream, &test_error));
    char *rest = repeated(&certificate->arena, capture_end(stream), "", 0, "");
    text.count = 0;
    for (char *line; strcmp(line = strsep(&rest, "\n"), "end") != 0; text.at[text.count++] = "\n")
        for (; line; text.at[text.count++] = strsep(&line, " "))
            require(text.count + 2 < MOST_WORDS);
    for (size_t i = 0; i < count; i++) {
        cr_source source = text_source("mutant", mutated(t, &text, 9)); /* after three lines */
        cr_certificate mutant;
        if (cr_read_certificate(&source, &t->instance, &mutant, &test_error) == CR_OK)
            legal += trial_check(t, &mutant.tree);
        cr_certificate_free(&mutant);
    }
    return legal;
}

static void the_best_blocks_and_their_mutants_stay_below_the_optimum(void **state)
{
    (void)state;
    size_t tight = 0, prunes = 0, mutants = 0;
    glp_term_out(GLP_OFF);
    for (uint64_t seed = 0; seed < trial_count(500); seed++) {
        tree_trial t;
        trial_open(&t, (sample_options){.seed = seed,
                                        .costs = (sample_costs)(SAMPLE_UNIT + seed % 4),
                                        .vertices = 5,
                                        .extra_edges = 3,
                                        .packets = 3});
        trial_grow(&t, (unsigned)(seed % 3) + (seed % 5 == 0), fill_by_lp);
        require(trial_check(&t, &t.certificate.tree));
        tight += mpq_sgn(t.proved) > 0 && mpq_equal(t.proved, t.optimum);
        prunes += t.partial_prunes;
        mutants += check_mutants(&t, 10);
        trial_close(&t);
    }
    glp_free_env();
    require(tight > 300 && prunes > 50 && mutants > 2000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_best_blocks_and_their_mutants_stay_below_the_optimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
