#include "solve/search/wong.h"

#include <float.h>

/* `other_vertices` marks the vertices that a terminal is known to reach, and `place` names it. */
typedef struct {
    cr_arena arena;
    cr_wong *wong;
    cr_searcher *searcher;
    const cr_ascent_task *task;
    cr_chain *chains;  /* by terminal */
    cr_id *leader;     /* by terminal: itself if active or the root, else one that reaches it */
    cr_frontier turns; /* the active terminals, by the score of their cuts when last seen */

    /*
     * The cut at hand. `vertices` marks it, `incident` leads from each member to the terminal, and
     * `frontier` has when each neighbour would join.
     */
    int64_t arcs, guide_arcs;
} ascent;

cr_status cr_wong_init(cr_arena *arena, cr_wong *wong, cr_searcher *searcher)
{
    const cr_graph *graph = searcher->graph;
    wong->searcher = searcher;
    CR_NEW(arena, wong->slack, graph->first[graph->vertex_count]);
    CR_NEW(arena, wong->guide, graph->vertex_count);
    CR_NEW(arena, wong->taken, graph->vertex_count);
    return CR_OK;
}

/* Follows marked edges outwards from the root, and notes in `guide` the edge into each vertex. */
static cr_status direct_guide(ascent *run)
{
    cr_searcher *searcher = run->searcher;
    const cr_graph *graph = searcher->graph;
    cr_id_vector reached = {0};
    memset(run->wong->guide, 0xFF, graph->vertex_count * sizeof *run->wong->guide);
    cr_mark_only(&searcher->edges, run->task->guide);
    CR_PUSH(&run->arena, reached, run->task->heading.root);
    for (size_t i = 0; i < reached.count; i++) {
        for (cr_id a = graph->first[reached.at[i]]; a < graph->first[reached.at[i] + 1]; a++) {
            cr_arc arc = graph->arcs[a];
            if (cr_marked(&searcher->edges, arc.edge) && arc.to != reached.at[0] &&
                run->wong->guide[arc.to] == CR_NONE) {
                run->wong->guide[arc.to] = arc.edge;
                CR_PUSH(&run->arena, reached, arc.to);
            }
        }
        cr_meter_visit(&searcher->meter, graph, reached.at[i]);
    }
    return CR_OK;
}

/* Queues the arcs into a member from outside. If it is new, its other arcs have left the cut. */
static void scan_member(ascent *run, cr_member *member, double now, bool fresh)
{
    cr_searcher *searcher = run->searcher;
    const cr_graph *graph = searcher->graph;
    const cr_id *guide = run->wong->guide;
    cr_id vertex = member->vertex;
    int64_t entering = 0;
    for (cr_id a = graph->first[vertex]; a < graph->first[vertex + 1]; a++) {
        cr_arc arc = graph->arcs[a];
        if (!cr_marked(&searcher->vertices, arc.to)) {
            entering++;
            run->guide_arcs += guide[vertex] == arc.edge;
            cr_frontier_relax(&searcher->frontier, arc.to, now + (double)run->wong->slack[a],
                              arc.edge, 0);
        } else if (fresh) {
            run->arcs--;
            run->guide_arcs -= guide[arc.to] == arc.edge;
        }
    }
    run->arcs += entering;
    member->enclosed = entering == 0;
    cr_meter_visit(&searcher->meter, graph, vertex);
}

static cr_id find_leader(ascent *run, cr_id terminal)
{
    while (run->leader[terminal] != terminal)
        terminal = run->leader[terminal] = run->leader[run->leader[terminal]];
    return terminal;
}

/*
 * Puts a vertex in the cut, and returns whether another leader reaches it. If so the terminal
 * rests, and the way on to it is marked, so that later cuts end there without looking further.
 */
static bool admit(ascent *run, cr_id terminal, cr_id vertex, cr_id via)
{
    cr_searcher *searcher = run->searcher;
    cr_mark(&searcher->vertices, vertex);
    searcher->incident[vertex] = via;
    if (!cr_marked(&searcher->other_vertices, vertex))
        return false;
    cr_id leader = run->leader[terminal] = find_leader(run, searcher->place[vertex]);
    for (; leader != terminal && via != CR_NONE; via = searcher->incident[vertex]) {
        vertex = cr_other_end(searcher->graph, via, vertex);
        if (cr_mark(&searcher->other_vertices, vertex))
            searcher->place[vertex] = leader;
    }
    return leader != terminal;
}

/* False if the terminal has come to rest since its last turn. */
static bool open_cut(ascent *run, cr_id terminal)
{
    cr_searcher *searcher = run->searcher;
    cr_chain *chain = &run->chains[terminal];
    cr_frontier_clear(&searcher->frontier);
    cr_marks_clear(&searcher->vertices);
    run->arcs = run->guide_arcs = 0;
    searcher->meter.work += 1 + chain->members.count / 2;
    for (size_t i = 0; i < chain->members.count; i++)
        if (admit(run, terminal, chain->members.at[i].vertex, chain->members.at[i].via))
            return false;
    for (size_t i = 0; i < chain->members.count; i++)
        if (!chain->members.at[i].enclosed)
            scan_member(run, &chain->members.at[i], 0, false);
    return true;
}

/* Each arc was in the cut from when its head joined until its tail did, or until now. */
static void close_cut(ascent *run, cr_chain *chain, int64_t now)
{
    cr_searcher *searcher = run->searcher;
    const cr_graph *graph = searcher->graph;
    for (size_t i = 0; i < chain->members.count && now > 0; i++) {
        cr_member member = chain->members.at[i];
        if (member.enclosed || member.joined == chain->radius + now)
            continue;
        int64_t since = member.joined > chain->radius ? member.joined - chain->radius : 0;
        for (cr_id a = graph->first[member.vertex]; a < graph->first[member.vertex + 1]; a++) {
            const cr_label *tail = cr_frontier_label(&searcher->frontier, graph->arcs[a].to);
            int64_t until = tail ? (int64_t)tail->distance : 0;
            until = until < now ? until : now;
            run->wong->slack[a] -= until > since ? until - since : 0;
        }
        searcher->meter.work += graph->first[member.vertex + 1] - graph->first[member.vertex];
    }
    chain->radius += now;
}

/* A cut with few arcs uses up little slack. One that the best tree enters twice wastes it. */
static double score(const ascent *run)
{
    int64_t entries = run->guide_arcs > 1 ? run->guide_arcs : 1;
    return (double)run->arcs * (double)entries;
}

/* Raises one terminal's cut until the terminal rests, or another's cut scores much better. */
static cr_status take_turn(ascent *run, cr_id terminal)
{
    cr_searcher *searcher = run->searcher;
    cr_frontier *frontier = &searcher->frontier;
    const cr_graph *graph = searcher->graph;
    cr_chain *chain = &run->chains[terminal];
    double now = 0;
    double worst =
        run->turns.waiting ? run->task->patience * cr_frontier_nearest(&run->turns) : DBL_MAX;
    if (!open_cut(run, terminal))
        return CR_OK;
    while (!cr_meter_out(&searcher->meter)) {
        if (cr_frontier_nearest(frontier) > now && score(run) > worst) {
            cr_frontier_set(&run->turns, terminal, score(run), CR_NONE, 0);
            break;
        }
        now = cr_frontier_nearest(frontier);
        cr_id vertex = cr_frontier_advance(frontier, graph), via = frontier->labels[vertex].via;
        if (admit(run, terminal, vertex, via))
            break;
        CR_PUSH(&run->arena, chain->members,
                (cr_member){.joined = chain->radius + (int64_t)now, .vertex = vertex, .via = via});
        /* If each terminal around a hub looked at all its arcs, that would be quadratic. */
        cr_id degree = graph->first[vertex + 1] - graph->first[vertex];
        if (degree > CR_HUB_DEGREE && degree > 2 * worst) {
            cr_frontier_set(&run->turns, terminal, score(run) + degree, CR_NONE, 0);
            break;
        }
        scan_member(run, &chain->members.at[chain->members.count - 1], now, true);
    }
    close_cut(run, chain, (int64_t)now);
    return CR_OK;
}

static cr_status start(ascent *run)
{
    cr_searcher *searcher = run->searcher;
    const cr_graph *graph = searcher->graph;
    cr_ids terminals = run->task->terminals;
    cr_id *order;
    for (cr_id a = 0; a < graph->first[graph->vertex_count]; a++)
        run->wong->slack[a] = run->task->spare[graph->arcs[a].edge];
    searcher->meter.work += graph->edge_count + graph->vertex_count / 8;
    CR_NEW(&run->arena, run->chains, terminals.count);
    CR_NEW(&run->arena, run->leader, terminals.count);
    CR_NEW(&run->arena, order, terminals.count);
    CR_TRY(cr_frontier_init(&run->arena, &run->turns, (cr_id)terminals.count));
    cr_mark_only(&searcher->other_vertices, terminals);
    for (cr_id t = 0; t < terminals.count; t++)
        searcher->place[terminals.at[t]] = run->leader[t] = order[t] = t;
    cr_searcher_shuffle(searcher, order, terminals.count);
    for (size_t i = 0; i < terminals.count; i++) {
        cr_id vertex = terminals.at[order[i]];
        if (vertex == run->task->heading.root)
            continue;
        CR_PUSH(&run->arena, run->chains[order[i]].members,
                (cr_member){.vertex = vertex, .via = CR_NONE});
        cr_frontier_set(&run->turns, order[i], graph->first[vertex + 1] - graph->first[vertex],
                        CR_NONE, 0);
    }
    return direct_guide(run);
}

/* An edge's load is that of its fuller direction. */
static void charge_edges(const ascent *run)
{
    const cr_graph *graph = run->searcher->graph;
    for (cr_id a = 0; a < graph->first[graph->vertex_count]; a++) {
        int64_t *spare = &run->task->spare[graph->arcs[a].edge];
        *spare = run->wong->slack[a] < *spare ? run->wong->slack[a] : *spare;
    }
}

static cr_status mark_saturated(ascent *run)
{
    cr_searcher *searcher = run->searcher;
    const cr_graph *graph = searcher->graph;
    cr_id_vector reached = {0};
    bool *open; /* two for each edge: towards its higher end, and towards its lower */
    CR_NEW(&run->arena, open, 2 * (size_t)graph->edge_count);
    for (cr_id head = 0; head < graph->vertex_count; head++)
        for (cr_id a = graph->first[head]; a < graph->first[head + 1]; a++)
            open[2 * graph->arcs[a].edge + (head < graph->arcs[a].to)] = run->wong->slack[a] == 0;
    searcher->meter.work += graph->edge_count;
    CR_PUSH(&run->arena, reached, run->task->heading.root);
    cr_mark_only(&searcher->vertices, CR_IDS(reached));
    for (size_t i = 0; i < reached.count; i++) {
        cr_id tail = reached.at[i];
        for (cr_id a = graph->first[tail]; a < graph->first[tail + 1]; a++) {
            cr_arc arc = graph->arcs[a];
            if (!open[2 * arc.edge + (arc.to < tail)])
                continue;
            run->task->saturated[arc.edge] = true;
            if (cr_mark(&searcher->vertices, arc.to))
                CR_PUSH(&run->arena, reached, arc.to);
        }
        cr_meter_visit(&searcher->meter, graph, tail);
    }
    return CR_OK;
}

static cr_status ascend(ascent *run, cr_dual *dual, int64_t *value)
{
    const cr_ascent_task *task = run->task;
    cr_meter *meter = &run->searcher->meter;
    CR_TRY(start(run));
    while (run->turns.waiting > 0 && !cr_meter_out(meter))
        CR_TRY(take_turn(run, cr_frontier_pop(&run->turns)));
    charge_edges(run);
    if (task->saturated)
        CR_TRY(mark_saturated(run));
    for (size_t t = 0; t < task->terminals.count; t++) {
        *value += run->chains[t].radius;
        meter->work += 2 * run->chains[t].members.count;
    }
    return cr_chains_pack(run->chains, task->terminals.count, task->heading, run->wong->taken,
                          dual);
}

cr_status cr_wong_ascend(cr_wong *wong, const cr_ascent_task *task, cr_dual *dual, int64_t *value)
{
    ascent run = {.wong = wong, .searcher = wong->searcher, .task = task};
    cr_status status = ascend(&run, dual, value);
    cr_arena_free(&run.arena);
    return status;
}
