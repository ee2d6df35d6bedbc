#include "bound/shared_ascent.h"

/*
 * Terminals that rest on one another form a party, whose head is active, the root, or has ended.
 * The climber's `reached` marks the vertices that a terminal is known to reach, and `reacher` names
 * it.
 */
typedef struct {
    cr_arena *arena;
    cr_climber *climber;
    const cr_shared_task *task;
    cr_shared_cuts *cuts;
    cr_id *head, *next; /* by terminal: towards its party's head, and round the party */
    bool *ended;        /* by terminal */
    size_t members;
    cr_frontier turns; /* the active terminals, by the score of their cuts when last seen */

    /* The cut at hand. `inside` marks it, and `frontier` has when each neighbour would join. */
    cr_marks touched; /* clusters */
    cr_id *outside;   /* by touched cluster: how many of its terminals are not in the cut */
    cr_id separated;  /* clusters */
    int64_t arcs, guide_arcs;
} ascent;

cr_status cr_climber_init(cr_arena *arena, cr_climber *climber, const cr_graph *graph)
{
    cr_id count = graph->vertex_count;
    climber->graph = graph;
    CR_NEW(arena, climber->slack, 2 * (size_t)graph->edge_count);
    CR_TRY(cr_frontier_init(arena, &climber->frontier, count));
    CR_TRY(cr_marks_init(arena, &climber->inside, count));
    CR_TRY(cr_marks_init(arena, &climber->reached, count));
    CR_TRY(cr_marks_init(arena, &climber->terminals, count));
    CR_NEW(arena, climber->via, count);
    CR_NEW(arena, climber->reacher, count);
    CR_NEW(arena, climber->terminal_at, count);
    CR_NEW(arena, climber->height, count);
    return CR_OK;
}

static cr_id vertex_of(const ascent *run, cr_id terminal)
{
    return run->cuts->chains[terminal].members.at[0].vertex;
}

static cr_id degree_of(const cr_graph *graph, cr_id vertex)
{
    return graph->first[vertex + 1] - graph->first[vertex];
}

static cr_id find_head(ascent *run, cr_id terminal)
{
    while (run->head[terminal] != terminal)
        terminal = run->head[terminal] = run->head[run->head[terminal]];
    return terminal;
}

/* Marks the way from `vertex` on to the terminal, so that later cuts end where they meet it. */
static void rest(ascent *run, cr_id terminal, cr_id head, cr_id vertex)
{
    cr_climber *climber = run->climber;
    cr_id after = run->next[head];
    run->next[head] = run->next[terminal];
    run->next[terminal] = after;
    run->head[terminal] = head;
    while (climber->via[vertex] != CR_NONE) {
        vertex = cr_other_end(climber->graph, climber->via[vertex], vertex);
        if (cr_mark(&climber->reached, vertex))
            climber->reacher[vertex] = head;
    }
}

/* Puts a vertex in the cut, and returns false if another party reaches it: the terminal rests. */
static bool admit(ascent *run, cr_id terminal, cr_id vertex, cr_id via)
{
    cr_climber *climber = run->climber;
    cr_mark(&climber->inside, vertex);
    climber->via[vertex] = via;
    if (!cr_marked(&climber->reached, vertex))
        return true;
    cr_id head = find_head(run, climber->reacher[vertex]);
    if (head != terminal && !run->ended[head]) {
        rest(run, terminal, head, vertex);
        return false;
    }
    if (cr_marked(&climber->terminals, vertex)) {
        cr_id cluster = run->cuts->cluster_of[climber->terminal_at[vertex]];
        if (cr_mark(&run->touched, cluster)) {
            run->outside[cluster] = (cr_id)cr_need(run->task->clusters, cluster).count;
            run->separated++;
        }
        run->separated -= --run->outside[cluster] == 0;
    }
    return true;
}

/* Queues the arcs into a member from outside. If it is new, its other arcs have left the cut. */
static void scan(ascent *run, cr_member *member, double now, bool fresh)
{
    cr_climber *climber = run->climber;
    const cr_graph *graph = climber->graph;
    const cr_id *guide = run->task->guide;
    cr_id vertex = member->vertex;
    member->enclosed = true;
    for (cr_id a = graph->first[vertex]; a < graph->first[vertex + 1]; a++) {
        cr_arc arc = graph->arcs[a];
        bool enters = !cr_marked(&climber->inside, arc.to);
        int change = enters ? 1 : -(int)fresh;
        run->arcs += change;
        if (guide && guide[enters ? vertex : arc.to] == arc.edge)
            run->guide_arcs += change;
        if (!enters)
            continue;
        double slack = (double)climber->slack[cr_arc_id(arc.edge, arc.to, vertex)];
        cr_frontier_relax(&climber->frontier, arc.to, now + slack, arc.edge, 0);
        member->enclosed = false;
    }
    cr_meter_visit(&climber->meter, graph, vertex);
    run->members += cr_hub_listings(climber, vertex);
}

/* False if the terminal has come to rest since its last turn. */
static bool reopen(ascent *run, cr_id terminal)
{
    cr_climber *climber = run->climber;
    cr_member *members = run->cuts->chains[terminal].members.at;
    size_t count = run->cuts->chains[terminal].members.count;
    cr_frontier_clear(&climber->frontier);
    cr_marks_clear(&climber->inside);
    cr_marks_clear(&run->touched);
    run->arcs = run->guide_arcs = run->separated = 0;
    climber->meter.work += CR_VISIT_WORK + count / 2;
    for (size_t i = 0; i < count; i++)
        if (!admit(run, terminal, members[i].vertex, members[i].via))
            return false;
    for (size_t i = 0; i < count; i++)
        if (!members[i].enclosed)
            scan(run, &members[i], 0, false);
    return true;
}

/* An arc was loaded from when its head joined until its tail did, or until the turn ended. */
static void charge(ascent *run, cr_chain *chain, int64_t rise)
{
    cr_climber *climber = run->climber;
    const cr_graph *graph = climber->graph;
    for (const cr_member *member = chain->members.at, *end = member + chain->members.count;
         member < end && member->joined < chain->radius + rise && rise > 0; member++) {
        if (member->enclosed)
            continue;
        cr_id head = member->vertex;
        int64_t from = member->joined > chain->radius ? member->joined - chain->radius : 0;
        for (cr_id a = graph->first[head]; a < graph->first[head + 1]; a++) {
            const cr_label *tail = cr_frontier_label(&climber->frontier, graph->arcs[a].to);
            int64_t to = !tail ? 0 : tail->distance < (double)rise ? (int64_t)tail->distance : rise;
            if (to > from)
                climber->slack[cr_arc_id(graph->arcs[a].edge, graph->arcs[a].to, head)] -=
                    to - from;
        }
        climber->meter.work += degree_of(graph, head);
    }
    chain->radius += rise;
    run->cuts->value += rise;
}

/* The party breaks up: those in the cut end with it, and the others are active again. */
static void disband(ascent *run, cr_id head)
{
    cr_id terminal = head;
    do {
        cr_id next = run->next[terminal], vertex = vertex_of(run, terminal);
        run->head[terminal] = run->next[terminal] = run->climber->reacher[vertex] = terminal;
        run->ended[terminal] = cr_marked(&run->climber->inside, vertex);
        if (!run->ended[terminal])
            cr_frontier_set(&run->turns, terminal, 0, CR_NONE, 0);
        run->climber->meter.work += CR_VISIT_WORK;
        terminal = next;
    } while (terminal != head);
}

/* A cut with few arcs uses up little slack. One that the guide enters twice wastes it. */
static double score(const ascent *run)
{
    return (double)run->arcs * (double)(run->guide_arcs > 1 ? run->guide_arcs : 1);
}

/* Raises one terminal's cut until it rests or ends, or another's cut scores much better. */
static cr_status take_turn(ascent *run, cr_id terminal)
{
    cr_climber *climber = run->climber;
    cr_frontier *frontier = &climber->frontier;
    cr_chain *chain = &run->cuts->chains[terminal];
    double now = 0, enough = (double)(run->task->enough - run->cuts->value);
    double worst =
        run->turns.waiting ? climber->tuning->patience * cr_frontier_nearest(&run->turns) : 1e30;
    if (!reopen(run, terminal))
        return CR_OK;
    while (run->members < run->task->room && !cr_meter_out(&climber->meter)) {
        bool rises = !frontier->waiting || cr_frontier_nearest(frontier) > now;
        if (rises && run->separated == 0) {
            disband(run, terminal);
            break;
        }
        if (rises && score(run) > worst) {
            cr_frontier_set(&run->turns, terminal, score(run), CR_NONE, 0);
            break;
        }
        now = cr_frontier_nearest(frontier);
        if (now >= enough) {
            now = enough;
            break;
        }
        cr_id vertex = cr_frontier_advance(frontier, climber->graph);
        cr_member member = {chain->radius + (int64_t)now, vertex, frontier->labels[vertex].via,
                            false};
        if (!admit(run, terminal, vertex, member.via))
            break;
        CR_PUSH(run->arena, chain->members, member);
        run->members++;
        cr_id degree = degree_of(climber->graph, vertex);
        if (degree > climber->tuning->hub_degree &&
            degree > 2 * worst) { /* or all around a hub would scan it */
            cr_frontier_set(&run->turns, terminal, score(run) + degree, CR_NONE, 0);
            break;
        }
        if (run->members + cr_hub_listings(climber, vertex) > run->task->room) {
            run->members = run->task->room;
            break;
        }
        scan(run, &chain->members.at[chain->members.count - 1], now, true);
    }
    charge(run, chain, (int64_t)now);
    return CR_OK;
}

static cr_status add_terminal(ascent *run, cr_id cluster, cr_id vertex)
{
    cr_climber *climber = run->climber;
    cr_id terminal = run->cuts->count++;
    run->cuts->cluster_of[terminal] = cluster;
    run->head[terminal] = run->next[terminal] = terminal;
    climber->reacher[vertex] = climber->terminal_at[vertex] = terminal;
    cr_mark(&climber->reached, vertex);
    cr_mark(&climber->terminals, vertex);
    CR_PUSH(run->arena, run->cuts->chains[terminal].members,
            (cr_member){.vertex = vertex, .via = CR_NONE});
    double tie_break = cr_random_below(&climber->random, 1024) / 1024.0;
    if (vertex != run->task->root)
        cr_frontier_set(&run->turns, terminal, degree_of(climber->graph, vertex) + tie_break,
                        CR_NONE, 0);
    climber->meter.work += UINT64_C(4) * CR_VISIT_WORK;
    return CR_OK;
}

static cr_status prepare(ascent *run)
{
    cr_needs clusters = run->task->clusters;
    cr_id count = 0;
    for (size_t c = 0; c < clusters.which.count; c++)
        count += (cr_id)cr_need(clusters, c).count;
    CR_NEW(run->arena, run->cuts->cluster_of, count);
    CR_NEW(run->arena, run->cuts->chains, count);
    CR_NEW(run->arena, run->head, count);
    CR_NEW(run->arena, run->next, count);
    CR_NEW(run->arena, run->ended, count);
    CR_NEW(run->arena, run->outside, clusters.which.count);
    CR_TRY(cr_marks_init(run->arena, &run->touched, clusters.which.count));
    CR_TRY(cr_frontier_init(run->arena, &run->turns, count));
    cr_marks_clear(&run->climber->reached);
    cr_marks_clear(&run->climber->terminals);
    for (cr_id c = 0; c < clusters.which.count; c++)
        for (size_t i = 0; i < cr_need(clusters, c).count; i++)
            CR_TRY(add_terminal(run, c, cr_need(clusters, c).at[i]));
    return CR_OK;
}

cr_status cr_shared_ascend(cr_arena *arena, cr_climber *climber, const cr_shared_task *task,
                           cr_shared_cuts *cuts)
{
    ascent run = {.arena = arena, .climber = climber, .task = task, .cuts = cuts};
    *cuts = (cr_shared_cuts){0};
    CR_TRY(prepare(&run));
    while (run.turns.waiting > 0 && cuts->value < task->enough && run.members < task->room &&
           !cr_meter_out(&climber->meter))
        CR_TRY(take_turn(&run, cr_frontier_pop(&run.turns)));
    return CR_OK;
}
