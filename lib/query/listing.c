#include "query/listing.h"

#include <stdlib.h>

#include "witness/aftermath.h"

typedef struct {
    uint32_t rank; /* lower is a better explanation */
    uint32_t trial, path, member;
    ksync_fault kind;
    bool implied;
    uint32_t best; /* the rank of the first fault with the same witness */
} listed;

typedef struct {
    ks_query *query;
    ks_schedule *schedule;
    const ks_faults *faults;
    KS_VECTOR(listed) all;
    ks_aftermath aftermath; /* of the witness that was shown last */
} lister;

enum {
    IDLE_RANK = KS_FAULT_KINDS,
    IMPLIED_RANK = 2 * KS_FAULT_KINDS,
    MOST_TOLD =
        1 << 19 /* steps and endings of all witnesses; each has an ending for every process */
};

static bool has(const lister *l, const ks_answer *answer, ksync_fault kind, uint32_t member) {
    return ks_asks_for(l->faults, kind) && ks_is_found_fault(answer, ks_fault_goal(kind, member)) &&
           ksync__counts(l->faults, kind);
}

static uint32_t process_of(const ks_trial *trial, uint32_t member) {
    return member < ks_member_count(&trial->question) ? ks_member(&trial->question, member)
                                                      : KSYNC_NONE;
}

/* A process that waits where it started is most often a server that lacks only a final state. */
static bool is_idle(const ks_query *query, const ks_path *path, uint32_t process) {
    size_t i = ks_is_of_exchanges(path) ? 0 : path->count;
    while (i && query->wiring.moves.at[path->at[i - 1].move].process != process)
        i--;
    if (i && path->at[i - 1].kind == KS_STEP_PICK)
        return false;
    return !i || ks_wired_transition(&query->wiring, path->at[i - 1].move)->target ==
                     query->system->processes.at[process].initial;
}

static listed describe(const lister *l, uint32_t index, ksync_fault kind, uint32_t member) {
    static const uint32_t ranks[KS_FAULT_KINDS] = {
        [KSYNC_FAULT_BAD_STATE] = 0,     [KSYNC_FAULT_UNSPECIFIED_RECEPTION] = 1,
        [KSYNC_FAULT_DEADLOCK] = 2,      [KSYNC_FAULT_ORPHAN_MESSAGE] = 3,
        [KSYNC_FAULT_STUCK_PROCESS] = 4, [KSYNC_FAULT_UNREAD_MESSAGE] = 5};
    const ks_trial *trial = &l->schedule->trials.at[index];
    const ks_answer *answer = &trial->answer;
    uint32_t goal = ks_fault_goal(kind, member);
    listed fault = {(uint32_t)kind, index, answer->goals.at[goal].path, member, kind};
    if (!l->faults->per_process)
        return fault;
    bool hangs = kind == KSYNC_FAULT_DEADLOCK || kind == KSYNC_FAULT_STUCK_PROCESS;
    fault.implied =
        kind >= KSYNC_FAULT_STUCK_PROCESS && kind != KSYNC_FAULT_BAD_STATE &&
        (has(l, answer, KSYNC_FAULT_UNSPECIFIED_RECEPTION, member) ||
         has(l, answer, hangs ? KSYNC_FAULT_DEADLOCK : KSYNC_FAULT_ORPHAN_MESSAGE, member));
    fault.rank = ranks[kind];
    if (fault.implied)
        fault.rank += IMPLIED_RANK;
    else if (hangs && is_idle(l->query, ks_path_to(answer, goal), process_of(trial, member)))
        fault.rank += IDLE_RANK;
    return fault;
}

static bool collect(lister *l) {
    ks_query *query = l->query;
    for (ksync_fault kind = 0; kind < KS_FAULT_KINDS; kind++) {
        size_t most = l->faults->per_process ? SIZE_MAX : l->all.count + 1;
        for (uint32_t i = 0; i < query->groups.members.size; i++) {
            const ks_trial *trial = &l->schedule->trials.at[i];
            for (uint32_t member = 0; member <= ks_member_count(&trial->question); member++)
                if (l->all.count < most && has(l, &trial->answer, kind, member) &&
                    !ks_got_memory(&query->budget,
                                   KS_PUSH(NULL, &l->all, describe(l, i, kind, member))))
                    return false;
        }
    }
    return true;
}

static int compare_faults(const void *left, const void *right) {
    const listed *a = left;
    const listed *b = right;
    const uint32_t keys[][2] = {{a->best, b->best},
                                {a->trial, b->trial},
                                {a->path, b->path},
                                {a->rank, b->rank},
                                {a->member, b->member}};
    for (size_t i = 0; i < KS_COUNT_OF(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

static bool same_path(const listed *a, const listed *b) {
    return a->trial == b->trial && a->path == b->path;
}

/* The faults of one path come together, behind the best of them. */
static void sort(lister *l) {
    if (!l->all.count)
        return;
    qsort(l->all.at, l->all.count, sizeof *l->all.at, compare_faults);
    for (size_t i = 0; i < l->all.count; i++) {
        listed *fault = &l->all.at[i];
        fault->best = i && l->faults->per_process && same_path(fault, fault - 1) ? fault[-1].best
                                                                                 : fault->rank;
    }
    qsort(l->all.at, l->all.count, sizeof *l->all.at, compare_faults);
}

static ks_subject subject_of(const lister *l, const listed *fault) {
    return (ks_subject){fault->kind,
                        process_of(&l->schedule->trials.at[fault->trial], fault->member)};
}

/* A path of exchanges was found for one of the first three kinds, whatever else it implies. */
static ks_subject origin_of(const lister *l, const listed *fault) {
    const ks_answer *answer = &l->schedule->trials.at[fault->trial].answer;
    ks_subject subject = subject_of(l, fault);
    for (ksync_fault kind = 0;
         kind < KSYNC_FAULT_STUCK_PROCESS && fault->kind >= KSYNC_FAULT_STUCK_PROCESS &&
         fault->kind != KSYNC_FAULT_BAD_STATE;
         kind++) {
        uint32_t goal = ks_fault_goal(kind, fault->member);
        if (ks_is_found(answer, goal) && answer->goals.at[goal].path == fault->path)
            subject.kind = kind;
    }
    return subject;
}

static bool show(lister *l, const listed *fault) {
    ks_query *query = l->query;
    uint32_t halt = ks_halt_for(fault->kind);
    ks_path moves = {0};
    bool ok = true;
    for (uint32_t i = halt == KSYNC_NONE ? fault->trial : 0;
         ok && i < (halt == KSYNC_NONE ? fault->trial + 1 : query->groups.members.size); i++) {
        const ks_trial *trial = &l->schedule->trials.at[i];
        ok =
            i == fault->trial
                ? ksync__append_moves(query, &trial->question, &trial->answer.paths.at[fault->path],
                                      origin_of(l, fault), &moves)
                : ksync__append_moves(query, &trial->question, ks_path_to(&trial->answer, halt),
                                      (ks_subject){fault->kind, KSYNC_NONE}, &moves);
    }
    ok = ok && ksync__show(query, &l->schedule->trials.at[fault->trial].question, &moves,
                           subject_of(l, fault));
    /* No later error explains a message that cannot be taken. */
    const ks_trial *later = fault->kind == KSYNC_FAULT_UNSPECIFIED_RECEPTION
                                ? NULL
                                : &l->schedule->trials.at[fault->trial];
    ok = ok && (l->all.at[0].kind != KSYNC_FAULT_BAD_STATE ||
                ks_got_memory(&query->budget,
                              ksync__find_aftermath(&query->narrator.end, &query->narrator.moves,
                                                    later, &l->aftermath)));
    KS_FREE(&moves);
    return ok;
}

/* The witness of an error or an unspecified reception is cut down to it, and a halt's takes in all
 * groups. */
static bool is_shown_by(const listed *fault, const listed *first) {
    if (!same_path(fault, first) || first->kind == KSYNC_FAULT_BAD_STATE ||
        fault->kind == KSYNC_FAULT_BAD_STATE)
        return false;
    if (first->kind == KSYNC_FAULT_UNSPECIFIED_RECEPTION ||
        fault->kind == KSYNC_FAULT_UNSPECIFIED_RECEPTION)
        return fault->member == first->member && fault->kind != KSYNC_FAULT_UNSPECIFIED_RECEPTION;
    return ks_halt_for(fault->kind) == KSYNC_NONE || fault->kind == first->kind;
}

/* Neighbours that end alike are shown by the first one's execution. */
static void blame_on_first_witnesses(ksync_result *result) {
    ks_story *first = NULL;
    for (size_t i = 0; i < result->faults.count; i++) {
        ks_found_fault fault = result->faults.at[i];
        ks_story *own = &result->witnesses.at[fault.witness].chart.story;
        first = first && ksync__end_alike(first, own) ? first : own;
        if (fault.process < first->endings.count)
            first->endings.at[fault.process].at_fault = true;
    }
}

static size_t size_of_last_story(const ksync_result *result) {
    const ks_story *story = &result->witnesses.at[ks_last_witness(result)].chart.story;
    return story->steps.count + story->endings.count;
}

bool ksync__list_faults(ks_query *query, ks_schedule *schedule, const ks_faults *faults) {
    lister l = {query, schedule, faults};
    bool has_kind[KS_FAULT_KINDS] = {0};
    size_t told = 0;
    bool ok = collect(&l);
    sort(&l);
    for (size_t i = 0; ok && i < l.all.count; i++) {
        listed first = l.all.at[i];
        if (first.rank == KSYNC_NONE)
            continue;
        if (told > MOST_TOLD && has_kind[first.kind]) {
            ok = KS_ADD_NOTE(query, "more processes have faults than are listed");
            continue;
        }
        ok = (!i || ksync__budget_poll(&query->budget)) && show(&l, &first);
        told += ok ? size_of_last_story(query->result) : 0;
        for (size_t j = i; ok && j < l.all.count && same_path(&l.all.at[j], &first); j++) {
            listed *fault = &l.all.at[j];
            if (j > i && (fault->rank == KSYNC_NONE || !is_shown_by(fault, &first)))
                continue;
            ks_subject subject = subject_of(&l, fault);
            ok = ksync__add_fault(query, subject,
                                  fault->implied || ks_is_aftermath(&l.aftermath, subject));
            has_kind[fault->kind] = true;
            fault->rank = KSYNC_NONE;
        }
    }
    blame_on_first_witnesses(query->result);
    ksync__put_bad_states_first(query->result);
    KS_FREE(&l.aftermath);
    KS_FREE(&l.all);
    return ok;
}
