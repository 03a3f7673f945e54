#include "engines/answer.h"

bool ksync__answer_start(const ks_question *question, ks_answer *answer) {
    size_t count = question->kind == KS_ASK_FAULTS ? ks_fault_goal(0, ks_member_count(question) + 1)
                   : question->kind == KS_ASK_TARGETS || question->kind == KS_ASK_PEAKS
                       ? question->count
                   : question->kind == KS_ASK_DEGREE ? 2
                                                     : 1;
    *answer = (ks_answer){
        .kind = question->kind, .open = count, .largest_prime = 1, .prime_path = KSYNC_NONE};
    for (size_t i = 0; question->kind == KS_ASK_PEAKS && i < count; i++)
        if (!KS_PUSH(NULL, &answer->peaks, (ks_peak){0, KSYNC_UNBOUNDED}))
            return false;
    return KS_FILL(NULL, &answer->goals, count, 0);
}

static void release_own_paths(ks_answer *answer) {
    for (size_t i = answer->borrowed; i < answer->paths.count; i++)
        KS_FREE(&answer->paths.at[i]);
}

void ksync__answer_release(ks_answer *answer) {
    release_own_paths(answer);
    KS_FREE(&answer->paths);
    KS_FREE(&answer->goals);
    KS_FREE(&answer->idle);
    KS_FREE(&answer->peaks);
}

/* A path of exchanges has fewer steps than its execution, so it is not compared. */
bool ksync__is_news(const ks_answer *answer, uint32_t goal, size_t length) {
    return ks_is_unsettled(answer, goal) ||
           (ks_is_found(answer, goal) && length < ks_path_to(answer, goal)->count &&
            !ks_is_of_exchanges(ks_path_to(answer, goal)));
}

uint32_t ksync__keep_path(ks_budget *budget, ks_answer *answer, ks_path *path) {
    bool kept = KS_PUSH(NULL, &answer->paths, *path) || ks_give_up(budget, KSYNC_ERROR_NO_MEMORY);
    if (!kept)
        KS_FREE(path);
    *path = (ks_path){0};
    return kept ? (uint32_t)answer->paths.count - 1 : KSYNC_NONE;
}

static void set_standing(ks_answer *answer, uint32_t goal, ks_standing standing) {
    answer->open = answer->open - ks_is_open(answer, goal) + (standing == KS_OPEN);
    answer->goals.at[goal].standing = (uint8_t)standing;
    answer->goals.at[goal].engine = (uint8_t)answer->engine;
}

void ksync__set_wanted(ks_answer *answer, uint32_t goal, bool wanted) {
    if (ks_is_unsettled(answer, goal))
        set_standing(answer, goal, wanted ? KS_OPEN : KS_OPTIONAL);
}

static bool is_fault(const ks_answer *answer, uint32_t goal) {
    return answer->kind == KS_ASK_FAULTS && goal >= KS_FIRST_FAULT_GOAL;
}

/* The goal of another kind for the same process. */
static uint32_t sibling(uint32_t goal, ksync_fault kind) {
    return goal - (uint32_t)ks_fault_of_goal(goal) + (uint32_t)kind;
}

static void record(ks_answer *answer, uint32_t goal, uint32_t path) {
    if (!ksync__is_news(answer, goal, answer->paths.at[path].count))
        return;
    bool was_wanted = ks_is_open(answer, goal);
    bool is_halt = answer->kind == KS_ASK_FAULTS && !is_fault(answer, goal);
    answer->found += !is_halt && !ks_is_found(answer, goal);
    if (!ks_is_found(answer, goal))
        set_standing(answer, goal, KS_FOUND);
    answer->goals.at[goal].path = path;
    bool by_kind = answer->enough == KS_ONE_OF_EACH_KIND && !ks_is_excused(answer, goal);
    if (answer->enough == KS_ALL_GOALS || is_halt || !(was_wanted || by_kind))
        return;
    for (uint32_t other = by_kind ? ks_fault_goal(ks_fault_of_goal(goal), 0) : 0;
         other < answer->goals.count; other += by_kind ? KS_FAULT_KINDS : 1)
        ksync__set_wanted(answer, other, false);
}

void ksync__find_goal(ks_answer *answer, uint32_t goal, uint32_t path) {
    if (path == KSYNC_NONE)
        return;
    record(answer, goal, path);
    if (!is_fault(answer, goal) || ks_fault_of_goal(goal) > KSYNC_FAULT_UNSPECIFIED_RECEPTION)
        return;
    record(answer,
           sibling(goal, ks_fault_of_goal(goal) == KSYNC_FAULT_DEADLOCK
                             ? KSYNC_FAULT_STUCK_PROCESS
                             : KSYNC_FAULT_UNREAD_MESSAGE),
           path);
    if (ks_fault_of_goal(goal) != KSYNC_FAULT_UNSPECIFIED_RECEPTION)
        record(answer, KS_HALT, path);
    if (ks_fault_of_goal(goal) == KSYNC_FAULT_ORPHAN_MESSAGE)
        record(answer, KS_CLEAN_HALT, path);
}

static void exclude(ks_answer *answer, uint32_t goal) {
    if (ks_is_unsettled(answer, goal))
        set_standing(answer, goal, KS_RULED_OUT);
}

void ksync__rule_out(ks_answer *answer, uint32_t goal) {
    exclude(answer, goal);
    if (!is_fault(answer, goal) || ks_is_found(answer, goal))
        return;
    if (ks_fault_of_goal(goal) == KSYNC_FAULT_STUCK_PROCESS)
        exclude(answer, sibling(goal, KSYNC_FAULT_DEADLOCK));
    if (ks_fault_of_goal(goal) == KSYNC_FAULT_UNREAD_MESSAGE) {
        exclude(answer, sibling(goal, KSYNC_FAULT_ORPHAN_MESSAGE));
        exclude(answer, sibling(goal, KSYNC_FAULT_UNSPECIFIED_RECEPTION));
    }
}

void ksync__rule_out_all(ks_answer *answer) {
    for (uint32_t goal = 0; goal < answer->goals.count; goal++)
        exclude(answer, goal);
}

void ksync__bound_peak(ks_answer *answer, uint32_t goal, ks_peak known) {
    ks_peak *peak = &answer->peaks.at[goal];
    peak->least = known.least > peak->least ? known.least : peak->least;
    peak->most = known.most < peak->most ? known.most : peak->most;
    if (peak->least == peak->most)
        exclude(answer, goal);
}

void ksync__find_prime(ks_budget *budget, const ks_question *question, ks_answer *answer,
                       uint64_t size, uint32_t path) {
    if (path == KSYNC_NONE || size <= answer->largest_prime)
        return;
    answer->largest_prime = size;
    answer->prime_path = path;
    ksync__budget_raise_bound(budget, size == KS_UNBOUNDED ? 0 : size);
    if (size > question->degree_limit)
        ksync__find_goal(answer, KS_LARGER_PRIME, path);
    if (size == KS_UNBOUNDED)
        exclude(answer, KS_LARGER_PRIME);
}

bool ksync__answer_fork(const ks_answer *answer, ks_answer *own) {
    ks_answer last = *own;
    release_own_paths(own);
    *own = *answer;
    own->goals = last.goals;
    own->paths = last.paths;
    own->idle = last.idle;
    own->peaks = last.peaks;
    own->goals.count = own->paths.count = own->idle.count = own->peaks.count = 0;
    own->borrowed = answer->paths.count;
    return (!answer->peaks.count ||
            KS_APPEND(NULL, &own->peaks, answer->peaks.at, answer->peaks.count)) &&
           KS_APPEND(NULL, &own->goals, answer->goals.at, answer->goals.count) &&
           KS_APPEND(NULL, &own->paths, answer->paths.at, answer->paths.count);
}

bool ksync__answer_join(ks_answer *answer, ks_answer *own) {
    size_t first = own->borrowed;
    uint32_t shift = (uint32_t)(answer->paths.count - first);
    if (!KS_APPEND(NULL, &answer->idle, own->idle.at, own->idle.count) ||
        !KS_APPEND(NULL, &answer->paths, own->paths.at + first, own->paths.count - first))
        return false;
    own->borrowed = own->paths.count;
    answer->engine = own->engine;
    for (uint32_t goal = 0; goal < own->goals.count; goal++) {
        ks_finding finding = own->goals.at[goal];
        if (finding.standing == KS_RULED_OUT)
            exclude(answer, goal);
        else if (finding.standing == KS_FOUND && finding.path >= first)
            record(answer, goal, finding.path + shift);
    }
    for (uint32_t goal = 0; goal < own->peaks.count; goal++)
        ksync__bound_peak(answer, goal, own->peaks.at[goal]);
    if (own->prime_path != KSYNC_NONE && own->prime_path >= first &&
        own->largest_prime >= answer->largest_prime) {
        answer->largest_prime = own->largest_prime;
        answer->prime_path = own->prime_path + shift;
    }
    if (own->searched_length > answer->searched_length)
        answer->searched_length = own->searched_length;
    if (own->searched_depth > answer->searched_depth)
        answer->searched_depth = own->searched_depth;
    answer->not_synchronous |= own->not_synchronous;
    return true;
}
