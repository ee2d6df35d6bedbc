/* Includes certs/verify.c as it is, and replaces its ways to the outside by macros. */
#include "tests/fuzz/standalone.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined __SANITIZE_ADDRESS__ || defined CR_FUZZING
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)0)
#endif

enum { STACK_BYTES = 1 << 25 };

static struct {
    cr_text files[2];
    FILE *open;
    jmp_buf exit;
    standalone_verdict verdict;
    char *stack;
    size_t touched; /* bytes of the stack */
} run;

static FILE *open_text(const char *name)
{
    cr_text text = run.files[run.verdict.read_instance = name[0] == 'c'];
    /* fmemopen may refuse no bytes. */
    return run.open =
               text.length ? fmemopen((char *)text.at, text.length, "r") : fopen("/dev/null", "r");
}

static int close_text(void)
{
    FILE *file = run.open;
    run.open = NULL;
    return file ? fclose(file) : 0;
}

static void say(const char *format, ...)
{
    va_list arguments;
    size_t length = strlen(run.verdict.said);
    va_start(arguments, format);
    gmp_vsnprintf(run.verdict.said + length, sizeof run.verdict.said - length, format, arguments);
    va_end(arguments);
}

/* The program zeroes each piece that it takes from its stack. The rest stays out of bounds. */
static void *zero(void *piece, size_t size)
{
    size_t offset = (uintptr_t)piece - (uintptr_t)run.stack;
    if (offset < STACK_BYTES && offset + size > run.touched)
        run.touched = offset + size;
    ASAN_UNPOISON_MEMORY_REGION(piece, size);
    return memset(piece, 0, size);
}

#undef fprintf
#undef gmp_printf
#define main standalone_main
#define exit(code) longjmp(run.exit, run.verdict.code = (code))
#define fopen(name, mode) open_text(name)
#define fclose(file) close_text()
#define fprintf(stream, ...) say(__VA_ARGS__)
#define gmp_printf say
#define malloc(size) ((size) > STACK_BYTES ? NULL : run.stack)
#define memset(piece, byte, size) zero(piece, size)
#include "certs/verify.c" /* NOLINT(bugprone-suspicious-include) */
#undef malloc

standalone_verdict standalone_run(cr_text instance, cr_text certificate)
{
    void *(*take)(size_t), *(*retake)(void *, size_t, size_t), (*give)(void *, size_t);
    if (!run.stack && !(run.stack = malloc(run.touched = STACK_BYTES)))
        abort();
    ASAN_POISON_MEMORY_REGION(run.stack, run.touched);
    run.touched = used = 0;
    run.files[0] = instance;
    run.files[1] = certificate;
    run.verdict = (standalone_verdict){0};
    zero(&in, sizeof in);
    mp_get_memory_functions(&take, &retake, &give);
    if (!setjmp(run.exit))
        standalone_main(3, (char *[]){"verify", "instance", "certificate", NULL});
    mp_set_memory_functions(take, retake, give);
    close_text();
    return run.verdict;
}

static bool equals(number ours, cr_int numerator, cr_int denominator)
{
    mpq_t theirs;
    mpq_init(theirs);
    cr_fraction_to_mpq(theirs, (cr_fraction){numerator, denominator});
    bool equal = mpq_equal(ours, theirs);
    mpq_clear(theirs);
    return equal;
}

/* Our number for one of their names, or -1. */
#define OURS(kind, id) (find(&in.kind##_names, cr_name(&instance->kind##_names, id))->number - 1)

static bool read_group(const cr_instance *instance, cr_id g)
{
    if (OURS(group, g) < 0)
        return false;
    const group *ours = &GROUP(OURS(group, g));
    cr_ids terminals = cr_list(&instance->terminals, g), packets = cr_list(&instance->packets, g);
    size_t distinct = 0; /* theirs has each terminal once, in the order given */
    for (int i = 0; i < ours->terminals.count; i++) {
        size_t first = 0;
        while (first < terminals.count &&
               OURS(vertex, terminals.at[first]) != ours->terminals.at[i])
            first++;
        if (first > distinct || first == terminals.count)
            return false;
        distinct += first == distinct;
    }
    for (size_t i = 0; i < packets.count; i++)
        if (!has(ours->demand, OURS(packet, packets.at[i])))
            return false;
    return distinct == terminals.count && mpz_popcount(ours->demand) == packets.count;
}

bool standalone_read(const cr_instance *instance)
{
    const cr_graph *graph = &instance->graph;
    bool alike = graph->vertex_count == (cr_id)in.vertices.count &&
                 graph->edge_count == (cr_id)in.edges.count &&
                 instance->packet_count == (cr_id)in.weights.count &&
                 instance->group_count == (cr_id)in.groups.count;
    work_left = INT64_MAX;
    for (cr_id v = 0; alike && v < graph->vertex_count; v++)
        alike = OURS(vertex, v) >= 0;
    for (cr_id e = 0; alike && e < graph->edge_count; e++)
        alike = EDGE(e).end[0] == OURS(vertex, graph->edges[e].from) &&
                EDGE(e).end[1] == OURS(vertex, graph->edges[e].to) &&
                equals(EDGE(e).cost, graph->cost[e], graph->cost_scale);
    for (cr_id p = 0; alike && p < instance->packet_count; p++)
        alike = OURS(packet, p) >= 0 &&
                equals(in.weights.at[OURS(packet, p)], instance->weight[p], instance->weight_scale);
    for (cr_id g = 0; alike && g < instance->group_count; g++)
        alike = read_group(instance, g);
    return alike;
}
