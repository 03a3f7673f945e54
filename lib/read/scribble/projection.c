/*
 * Each role's machine, by the subset construction. A state that can either end or go on, goes on.
 * States are numbered from 0, and the one without moves is named "end".
 */
#include "read/scribble/next_actions.h"
#include "read/scribble/passes.h"

/* The subsets can grow exponentially. */
enum {
    FREE_WORK = 1 << 24,
    WORK_PER_POINT = 256
};

/* A kernel is the set of points that a move leads to. Those with one signature make one state. */
typedef struct {
    ks_module *m;
    ks_budget *budget;
    const ks_global *global;
    const ks_points *points;
    uint32_t process;
    ks_view view;
    ks_next_actions here, ahead; /* from the state at hand, and from a kernel */
    ks_intern kernels, signatures;
    ks_indices state_of;  /* by kernel */
    ks_indices kernel_of; /* by state */
    ks_indices kernel;
    ks_indices named; /* the points at which a 'rec' starts */
    ks_arcs members;  /* from each way of an action to the actions that it takes in */
    uint32_t numbered;
} projector;

static ks_token protocol_name(const projector *p) {
    return p->m->protocols.at[p->m->chosen].name;
}

static bool is_within_limits(projector *p) {
    ks_scanner *scanner = p->m->scanner;
    uint64_t most = FREE_WORK + (uint64_t)WORK_PER_POINT * p->m->points.count;
    if (p->view.work > most)
        ksync__reject(scanner, protocol_name(p), KSYNC_ERROR_TOO_LARGE,
                      "the machine of role '%s' is too large to project: the limit is %llu steps",
                      ks_name(&p->m->draft->process_names, p->process), (unsigned long long)most);
    return ks_allocated(scanner, ks_tick(scanner->budget, scanner->ticks++));
}

static uint32_t add_state(projector *p, uint32_t kernel) {
    ks_scanner *scanner = p->m->scanner;
    if (!ks_allocated(scanner,
                      ksync__find_next_actions(&p->ahead, p->kernel.at, p->kernel.count)) ||
        !is_within_limits(p))
        return 0;
    uint32_t state =
        ksync__intern_add(p->budget, &p->signatures, KS_SLICE_OF_VECTOR(&p->ahead.signature));
    if (!KS_KEEP_IF_NEW(scanner, state, &p->kernel_of, kernel))
        return 0;
    if (p->kernel_of.at[state] != kernel)
        return state;
    return p->ahead.actions.count
               ? ks_add_numbered_state(scanner, p->m->draft, p->process, p->numbered++)
               : ks_add_state_at(scanner, protocol_name(p), p->m->draft, p->process,
                                 ks_slice_of("end"));
}

static uint32_t find_state(projector *p) {
    ksync__indices_make_set(&p->kernel);
    p->view.work += 4 * p->kernel.count;
    uint32_t kernel = ksync__intern_add(p->budget, &p->kernels, KS_SLICE_OF_VECTOR(&p->kernel));
    bool ok = kernel != KSYNC_NONE && (kernel < p->state_of.count ||
                                       KS_PUSH(p->budget, &p->state_of, add_state(p, kernel)));
    return ks_allocated(p->m->scanner, ok) ? p->state_of.at[kernel] : 0;
}

static const ks_visit *visit_of(const projector *p, uint32_t action) {
    return &p->here.visits.at[p->here.actions.at[action].visit];
}

static uint32_t point_after(projector *p, uint32_t action) {
    const ks_visit *visit = visit_of(p, action);
    return visit->is_decided ? visit->point
                             : ksync__walk_from(&p->view.walk, p->points->at[visit->point].next);
}

/* To the state of the kernel. A silent move has the place of its choice. */
static void add_move(projector *p, uint32_t state, const ks_visit *visit) {
    bool is_silent = visit->is_decided;
    const ks_point *point =
        &p->points->at[is_silent ? p->here.visits.at[visit->parent].point : visit->point];
    ks_transition move = {state,
                          find_state(p),
                          is_silent                 ? KSYNC_ACTION_SILENT
                          : point->kind == KS_SENDS ? KSYNC_ACTION_SEND
                                                    : KSYNC_ACTION_RECEIVE,
                          is_silent ? KSYNC_NONE : p->global->first_process + point->peer,
                          .line = point->place.line,
                          .import =
                              point->place.file == p->m->scanner->file ? 0 : point->place.file + 1};
    ks_add_transition_at(p->m->scanner, protocol_name(p), p->m->draft, p->process, move,
                         is_silent ? (ks_slice){0} : ks_intern_slice(&p->m->texts, point->text));
}

static void add_moves(projector *p, uint32_t state, ks_span actions) {
    ks_scanner *scanner = p->m->scanner;
    uint32_t ways = ksync__count_ways(&p->here, actions);
    ks_graph members = {0};
    bool ok = true;
    p->members.count = 0;
    for (uint32_t i = actions.first; ok && i < actions.end && is_within_limits(p); i++)
        for (ks_span range = visit_of(p, i)->range; ok && range.first < range.end; p->view.work++)
            ok = ks_add_arc(p->budget, &p->members, range.first++, i);
    ok = ok && ksync__graph_build(p->budget, &members, ways, &p->members);
    for (uint32_t way = 0; ok && ks_scanning(scanner) && way < ways; way++) {
        p->kernel.count = 0;
        for (uint32_t i = members.first.at[way]; ok && i < members.first.at[way + 1]; i++)
            ok = KS_PUSH(p->budget, &p->kernel, point_after(p, members.to.at[i]));
        if (ok)
            add_move(p, state, visit_of(p, members.to.at[members.first.at[way]]));
    }
    (void)ks_allocated(scanner, ok);
    ksync__graph_release(&members);
}

static void expand(projector *p, uint32_t state) {
    ks_scanner *scanner = p->m->scanner;
    ks_indices kernel = ks_interned_indices(&p->kernels, p->kernel_of.at[state]);
    const ks_next_actions *here = &p->here;
    if (!ks_allocated(scanner, ksync__find_next_actions(&p->here, kernel.at, kernel.count)))
        return;
    for (ks_span actions = {0}; actions.first < here->actions.count && ks_scanning(scanner);
         actions.first = actions.end) {
        while (actions.end < here->actions.count &&
               here->actions.at[actions.end].action == here->actions.at[actions.first].action)
            actions.end++;
        add_moves(p, state, actions);
    }
}

static void name_loops(projector *p) {
    for (size_t i = 0; i < p->named.count && ks_scanning(p->m->scanner); i++) {
        const ks_point *point = &p->points->at[p->named.at[i]];
        uint32_t ahead = ksync__walk_from(&p->view.walk, p->named.at[i]);
        uint32_t kernel =
            ksync__intern_find(&p->kernels, (ks_slice){(const char *)&ahead, sizeof ahead});
        p->view.work++;
        if (kernel != KSYNC_NONE)
            ks_add_variable(p->m->scanner, p->m->draft, p->process,
                            ks_intern_slice(&p->m->texts, point->text), p->state_of.at[kernel]);
    }
}

static void project_role(projector *p, uint32_t role) {
    ks_scanner *scanner = p->m->scanner;
    p->process = p->global->first_process + role;
    p->state_of.count = p->kernel_of.count = p->kernel.count = p->numbered = 0;
    if (ks_allocated(scanner,
                     ksync__take_view(role, &p->view) &&
                         KS_PUSH(p->budget, &p->kernel, ksync__walk_from(&p->view.walk, 0))))
        (void)find_state(p);
    for (uint32_t state = 0; state < p->kernel_of.count && is_within_limits(p); state++)
        expand(p, state);
    name_loops(p);
    ksync__intern_release(&p->kernels);
    ksync__intern_release(&p->signatures);
}

void ksync__project(ks_module *module, const ks_global *global) {
    ks_budget *budget = module->scanner->budget;
    projector p = {
        module, budget, global, &global->points, .here.view = &p.view, .ahead.view = &p.view};
    bool ok = ksync__view_start(budget, global, &p.view);
    for (uint32_t i = 0; ok && i < global->points.count; i++) {
        const ks_point *point = &global->points.at[i];
        if ((point->kind == KS_JUMPS || point->kind == KS_LOOPS) && point->text != KSYNC_NONE)
            ok = KS_PUSH(budget, &p.named, i);
    }
    (void)ks_allocated(module->scanner, ok);
    for (uint32_t role = 0; role < global->role_count && ks_scanning(module->scanner); role++)
        project_role(&p, role);
}
