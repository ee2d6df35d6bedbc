/*
 * The yardstick for every speed figure: plain C that reads an STP file with whole costs and runs
 * Dijkstra's algorithm with a binary heap. It shares no code with covroute.
 *
 *     baseline FILE.stp [RUNS]
 *
 * prints a checksum of the distances, then the wall and CPU seconds of the runs alone.
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
    int from, to;
    int64_t cost;
} edge;

typedef struct {
    int to;
    int64_t cost;
} arc;

typedef struct {
    int vertex_count, edge_count; /* vertices run from 1 */
    edge *edges;
    int *first;
    arc *arcs;
} graph;

typedef struct {
    int64_t distance;
    int vertex;
} entry;

typedef struct {
    entry *at; /* from 1 */
    size_t count;
} heap;

static _Noreturn void die(const char *message)
{
    fprintf(stderr, "baseline: %s\n", message);
    exit(2);
}

static void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count + 2, size);
    if (!memory)
        die("out of memory");
    return memory;
}

static int number(char **at, long low, long high)
{
    long value = strtol(*at, at, 10);
    if (value < low || value > high)
        die("a count or a vertex is out of range");
    return (int)value;
}

static void read_edges(FILE *file, graph *g)
{
    char line[256];
    int room = 0;
    while (fgets(line, sizeof line, file)) {
        char *at = line + 2;
        if (line[0] == 'E' && line[1] == ' ') {
            if (g->edge_count == room)
                die("more edges than the Edges line says");
            edge *e = &g->edges[g->edge_count++];
            e->from = number(&at, 1, g->vertex_count);
            e->to = number(&at, 1, g->vertex_count);
            e->cost = strtoll(at, NULL, 10);
        } else if (!g->vertex_count && strncmp(line, "Nodes ", 6) == 0) {
            at = line + 6;
            g->vertex_count = number(&at, 1, INT32_MAX / 2);
        } else if (!g->edges && strncmp(line, "Edges ", 6) == 0) {
            at = line + 6;
            room = number(&at, 0, INT32_MAX / 2);
            g->edges = allocate((size_t)room, sizeof *g->edges);
        }
    }
    if (!g->vertex_count)
        die("no Nodes line");
}

static void link_arcs(graph *g)
{
    g->first = allocate((size_t)g->vertex_count, sizeof *g->first);
    g->arcs = allocate(2 * (size_t)g->edge_count, sizeof *g->arcs);
    for (int i = 0; i < g->edge_count; i++) {
        g->first[g->edges[i].from]++;
        g->first[g->edges[i].to]++;
    }
    for (int v = 1; v <= g->vertex_count + 1; v++)
        g->first[v] += g->first[v - 1];
    for (int i = 0; i < g->edge_count; i++) {
        edge e = g->edges[i];
        g->arcs[--g->first[e.from]] = (arc){e.to, e.cost};
        g->arcs[--g->first[e.to]] = (arc){e.from, e.cost};
    }
}

static void push(heap *h, entry item)
{
    size_t at = ++h->count;
    for (; at > 1 && item.distance < h->at[at / 2].distance; at /= 2)
        h->at[at] = h->at[at / 2];
    h->at[at] = item;
}

static entry pop(heap *h)
{
    entry top = h->at[1];
    entry last = h->at[h->count--];
    size_t at = 1;
    for (size_t child = 2; child <= h->count; at = child, child *= 2) {
        child += child < h->count && h->at[child + 1].distance < h->at[child].distance;
        if (last.distance <= h->at[child].distance)
            break;
        h->at[at] = h->at[child];
    }
    h->at[at] = last;
    return top;
}

/* Returns the sum of the distances. */
static uint64_t dijkstra(const graph *g, int source, int64_t *distance, heap *h)
{
    uint64_t sum = 0;
    for (int v = 1; v <= g->vertex_count; v++)
        distance[v] = INT64_MAX;
    distance[source] = 0;
    push(h, (entry){0, source});
    while (h->count > 0) {
        entry near = pop(h);
        if (near.distance > distance[near.vertex])
            continue;
        sum += (uint64_t)near.distance;
        for (int a = g->first[near.vertex]; a < g->first[near.vertex + 1]; a++) {
            entry next = {near.distance + g->arcs[a].cost, g->arcs[a].to};
            if (next.distance < distance[next.vertex]) {
                distance[next.vertex] = next.distance;
                push(h, next);
            }
        }
    }
    return sum;
}

static double seconds(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int main(int argc, char **argv)
{
    if (argc < 2 || argc > 3)
        die("usage: baseline FILE.stp [RUNS]");
    int runs = argc > 2 ? number(&argv[2], 1, INT32_MAX) : 1;
    FILE *file = fopen(argv[1], "r");
    if (!file)
        die("cannot open the file");
    graph g = {0};
    read_edges(file, &g);
    fclose(file);
    link_arcs(&g);
    free(g.edges);

    int64_t *distance = allocate((size_t)g.vertex_count, sizeof *distance);
    heap h = {allocate(2 * (size_t)g.edge_count, sizeof *h.at), 0};
    double wall = seconds(CLOCK_MONOTONIC);
    double cpu = seconds(CLOCK_PROCESS_CPUTIME_ID);
    uint64_t sum = 0;
    for (int64_t run = 0; run < runs; run++)
        sum += dijkstra(&g, 1 + (int)(run * g.vertex_count / runs), distance, &h);
    printf("%" PRIu64 " %f %f\n", sum, seconds(CLOCK_MONOTONIC) - wall,
           seconds(CLOCK_PROCESS_CPUTIME_ID) - cpu);
    free(h.at);
    free(distance);
    free(g.first);
    free(g.arcs);
    return 0;
}
