#include "bound/dual_ascent.h"

#include <float.h>

/* What one tree has of its own. Without the tables its cuts are unguided, and undirected. */
typedef struct {
    cr_id root;
    cr_id first, end; /* its terminals: the root first, except in a mirror */
    cr_id *guide;     /* by vertex: the edge above it in the guiding tree, or CR_NONE */

    /*
     * By edge: the tree's load towards the higher end, less that towards the lower. An edge pays
     * only for its fuller direction, so the difference is free to the other one.
     */
    int64_t *balance;
} tree;

typedef struct {
    cr_arena arena;
    cr_ascent_space *space;
    const cr_ascent_task *task;
    CR_VECTOR(tree) trees;
    cr_id *tree_of;    /* by terminal */
    cr_chain *chains;  /* by terminal */
    cr_sets led;       /* terminals that rest join the set of one that reaches them, */
    cr_id *leader;     /* and each set has one that is active or a root */
    size_t members;    /* that the chains have taken in */
    cr_frontier turns; /* the active terminals, by the score of their cuts when last seen */

    /* The cut at hand. */
    const tree *own;
    int64_t arcs, guide_arcs;
} ascent;

/* What the arc from `tail` to `head` can still take without using up any of its edge. */
static int64_t credit(const tree *own, cr_id edge, cr_id tail, cr_id head)
{
    if (!own->balance)
        return 0;
    int64_t lead = head > tail ? -own->balance[edge] : own->balance[edge];
    return lead > 0 ? lead : 0;
}

static int64_t slack(const ascent *run, cr_id edge, cr_id tail, cr_id head)
{
    return run->task->spare[edge] + credit(run->own, edge, tail, head);
}

static void load_arc(ascent *run, cr_id edge, cr_id tail, cr_id head, int64_t load)
{
    int64_t unused = credit(run->own, edge, tail, head);
    run->task->spare[edge] -= load > unused ? load - unused : 0;
    if (run->own->balance)
        run->own->balance[edge] += head > tail ? load : -load;
}

/* Follows marked edges outwards from the root, and notes in `guide` the edge into each vertex. */
static cr_status direct_guide(ascent *run, tree *own)
{
    cr_ascent_space *space = run->space;
    const cr_graph *graph = space->graph;
    cr_id_vector reached = {0};
    CR_NEW_NONE(&run->arena, own->guide, graph->vertex_count);
    CR_PUSH(&run->arena, reached, own->root);
    for (size_t i = 0; i < reached.count; i++) {
        for (cr_id a = graph->first[reached.at[i]]; a < graph->first[reached.at[i] + 1]; a++) {
            cr_arc arc = graph->arcs[a];
            if (cr_marked(&space->guiding, arc.edge) && arc.to != reached.at[0] &&
                own->guide[arc.to] == CR_NONE) {
                own->guide[arc.to] = arc.edge;
                CR_PUSH(&run->arena, reached, arc.to);
            }
        }
        cr_meter_visit(&space->meter, graph, reached.at[i]);
    }
    cr_release(&run->arena, reached.at);
    return CR_OK;
}

/* Queues the arcs into a member from outside. If it is new, its other arcs have left the cut. */
static void scan_member(ascent *run, cr_member *member, double now, bool fresh)
{
    cr_ascent_space *space = run->space;
    const cr_graph *graph = space->graph;
    const cr_id *guide = run->own->guide;
    cr_id vertex = member->vertex;
    int64_t entering = 0;
    for (cr_id a = graph->first[vertex]; a < graph->first[vertex + 1]; a++) {
        cr_arc arc = graph->arcs[a];
        if (!cr_marked(&space->in_cut, arc.to)) {
            entering++;
            run->guide_arcs += guide && guide[vertex] == arc.edge;
            cr_frontier_relax(&space->frontier, arc.to,
                              now + (double)slack(run, arc.edge, arc.to, vertex), arc.edge, 0);
        } else if (fresh) {
            run->arcs--;
            run->guide_arcs -= guide && guide[arc.to] == arc.edge;
        }
    }
    run->arcs += entering;
    member->enclosed = entering == 0;
    cr_meter_visit(&space->meter, graph, vertex);
}

/*
 * Puts a vertex in the cut, and returns whether another leader reaches it. If so the terminal
 * rests, and the way on to it is marked, so that later cuts end there without looking further.
 */
static bool admit(ascent *run, cr_id terminal, cr_id vertex, cr_id via)
{
    cr_ascent_space *space = run->space;
    cr_mark(&space->in_cut, vertex);
    space->inward[vertex] = via;
    if (!cr_marked(&space->reached, vertex) ||
        run->tree_of[space->reached_by[vertex]] != run->tree_of[terminal])
        return vertex == run->own->root;
    cr_id leader = run->leader[cr_sets_find(&run->led, space->reached_by[vertex])];
    if (cr_sets_join(&run->led, terminal, leader))
        run->leader[cr_sets_find(&run->led, leader)] = leader;
    for (; leader != terminal && via != CR_NONE; via = space->inward[vertex]) {
        vertex = cr_other_end(space->graph, via, vertex);
        if (cr_mark(&space->reached, vertex))
            space->reached_by[vertex] = leader;
    }
    return leader != terminal;
}

/* False if the terminal has come to rest since its last turn. */
static bool open_cut(ascent *run, cr_id terminal)
{
    cr_ascent_space *space = run->space;
    cr_chain *chain = &run->chains[terminal];
    cr_frontier_clear(&space->frontier);
    cr_marks_clear(&space->in_cut);
    run->own = &run->trees.at[run->tree_of[terminal]];
    run->arcs = run->guide_arcs = 0;
    space->meter.work += 1 + chain->members.count / 2;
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
    cr_ascent_space *space = run->space;
    const cr_graph *graph = space->graph;
    for (size_t i = 0; i < chain->members.count && now > 0; i++) {
        cr_member member = chain->members.at[i];
        if (member.enclosed || member.joined == chain->radius + now)
            continue;
        int64_t since = member.joined > chain->radius ? member.joined - chain->radius : 0;
        for (cr_id a = graph->first[member.vertex]; a < graph->first[member.vertex + 1]; a++) {
            cr_arc arc = graph->arcs[a];
            const cr_label *tail = cr_frontier_label(&space->frontier, arc.to);
            int64_t until = tail ? (int64_t)tail->distance : 0;
            until = until < now ? until : now;
            if (until > since)
                load_arc(run, arc.edge, arc.to, member.vertex, until - since);
        }
        space->meter.work += graph->first[member.vertex + 1] - graph->first[member.vertex];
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
    cr_ascent_space *space = run->space;
    cr_frontier *frontier = &space->frontier;
    const cr_graph *graph = space->graph;
    cr_chain *chain = &run->chains[terminal];
    double now = 0;
    double worst =
        run->turns.waiting ? run->task->patience * cr_frontier_nearest(&run->turns) : DBL_MAX;
    if (!open_cut(run, terminal))
        return CR_OK;
    while (!cr_meter_out(&space->meter)) {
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
        run->members++;
        /* If each terminal around a hub looked at all its arcs, that would be quadratic. */
        cr_id degree = graph->first[vertex + 1] - graph->first[vertex];
        if (degree > space->tuning->hub_degree && degree > 2 * worst) {
            cr_frontier_set(&run->turns, terminal, score(run) + degree, CR_NONE, 0);
            break;
        }
        scan_member(run, &chain->members.at[chain->members.count - 1], now, true);
    }
    close_cut(run, chain, (int64_t)now);
    return CR_OK;
}

/* Adds a tree whose terminals are numbered after all others. */
static cr_status plant_tree(ascent *run, cr_id root, cr_ids terminals)
{
    const cr_graph *graph = run->space->graph;
    cr_id index = (cr_id)run->trees.count, first = index ? run->trees.at[index - 1].end : 0;
    tree own = {.root = root, .first = first, .end = first + (cr_id)terminals.count};
    for (cr_id t = first; t < own.end; t++) {
        run->leader[t] = t;
        run->tree_of[t] = index;
        CR_PUSH(&run->arena, run->chains[t].members,
                (cr_member){.vertex = terminals.at[t - first], .via = CR_NONE});
    }
    if (index < run->space->tuning->guided_trees &&
        (uint64_t)index * graph->edge_count <= run->space->tuning->tabled_edges) {
        if (terminals.count > 2) /* one chain never enters an edge from both ends */
            CR_NEW(&run->arena, own.balance, graph->edge_count);
        run->space->meter.work += graph->edge_count / 4 + graph->vertex_count / 8;
        CR_TRY(direct_guide(run, &own));
    }
    CR_PUSH(&run->arena, run->trees, own);
    return CR_OK;
}

/* A mirror is a small tree again, from another root, so that a cut grows around the first too. */
static cr_status plant_trees(ascent *run)
{
    cr_ascent_space *space = run->space;
    cr_marks_clear(&space->reached);
    cr_mark_only(&space->guiding, run->task->guide);
    for (size_t i = 0; i < run->task->trees.which.count; i++) {
        cr_ids terminals = cr_need(run->task->trees, i);
        CR_TRY(plant_tree(run, terminals.at[0], terminals));
        for (cr_id k = 0; k < terminals.count; k++) {
            cr_mark(&space->reached, terminals.at[k]);
            space->reached_by[terminals.at[k]] = run->trees.at[run->trees.count - 1].first + k;
        }
        if (terminals.count <= run->task->mirrored)
            CR_TRY(plant_tree(run, terminals.at[1], (cr_ids){terminals.at, 1}));
    }
    return CR_OK;
}

static cr_status set_up(ascent *run)
{
    const cr_id *first_arc = run->space->graph->first;
    cr_id room = 0, *order;
    for (size_t i = 0; i < run->task->trees.which.count; i++)
        room += (cr_id)cr_need(run->task->trees, i).count + 1;
    CR_NEW(&run->arena, run->tree_of, room);
    CR_NEW(&run->arena, run->chains, room);
    CR_NEW(&run->arena, run->leader, room);
    CR_NEW(&run->arena, order, room);
    CR_TRY(cr_sets_init(&run->arena, &run->led, room));
    CR_TRY(cr_frontier_init(&run->arena, &run->turns, room));
    CR_TRY(plant_trees(run));
    cr_id count = run->trees.at[run->trees.count - 1].end;
    for (cr_id t = 0; t < count; t++)
        order[t] = t;
    cr_random_shuffle(&run->space->random, order, count);
    for (cr_id i = 0; i < count; i++) {
        cr_id t = order[i], vertex = run->chains[t].members.at[0].vertex;
        if (vertex != run->trees.at[run->tree_of[t]].root)
            cr_frontier_set(&run->turns, t, first_arc[vertex + 1] - first_arc[vertex], CR_NONE, 0);
    }
    return CR_OK;
}

static cr_status mark_saturated(ascent *run)
{
    cr_ascent_space *space = run->space;
    const cr_graph *graph = space->graph;
    cr_id_vector reached = {0};
    CR_PUSH(&run->arena, reached, run->own->root);
    cr_mark_only(&space->in_cut, CR_IDS(reached));
    for (size_t i = 0; i < reached.count; i++) {
        cr_id tail = reached.at[i];
        for (cr_id a = graph->first[tail]; a < graph->first[tail + 1]; a++) {
            cr_arc arc = graph->arcs[a];
            if (slack(run, arc.edge, tail, arc.to) > 0)
                continue;
            run->task->saturated[arc.edge] = true;
            if (cr_mark(&space->in_cut, arc.to))
                CR_PUSH(&run->arena, reached, arc.to);
        }
        cr_meter_visit(&space->meter, graph, tail);
    }
    cr_release(&run->arena, reached.at);
    return CR_OK;
}

static cr_status ascend(ascent *run, cr_dual *dual, int64_t *value, bool *done)
{
    const cr_ascent_task *task = run->task;
    cr_meter *meter = &run->space->meter;
    uint64_t *taken;
    CR_TRY(set_up(run));
    while (run->turns.waiting > 0 && run->members <= task->room && !cr_meter_out(meter))
        CR_TRY(take_turn(run, cr_frontier_pop(&run->turns)));
    *done = run->turns.waiting == 0 && !cr_meter_out(meter);
    CR_NEW(&run->arena, taken, run->space->graph->vertex_count);
    for (size_t i = 0; i < run->trees.count; i++) {
        const tree *own = run->own = &run->trees.at[i];
        cr_block_heading heading = task->heading;
        heading.root = own->root;
        if (task->saturated && own->guide)
            CR_TRY(mark_saturated(run));

        for (cr_id t = own->first; t < own->end; t++) {
            *value += run->chains[t].radius;
            meter->work += 2 * run->chains[t].members.count;
        }
        CR_TRY(
            cr_chains_pack(run->chains + own->first, own->end - own->first, heading, taken, dual));
    }
    return CR_OK;
}

cr_status cr_dual_ascent(cr_ascent_space *space, const cr_ascent_task *task, cr_dual *dual,
                         int64_t *value, bool *done)
{
    ascent run = {.space = space, .task = task};
    cr_status status = ascend(&run, dual, value, done);
    cr_arena_free(&run.arena);
    return status;
}
