#include "query/model/endings.h"

#include "actors/responses.h"
#include "query/model/steps.h"

enum {
    MOST_TRIED = 1024 /* letters, on the last state of one actor */
};

bool ksync__find_mail(const ks_behaviour *behaviour, ks_graph *mail) {
    const ksync_model *model = behaviour->model;
    ks_bytes is_sent = {0};
    ks_bytes stops = {0};
    ks_table seen = {.width = 2}; /* one message may be sent on several networks */
    ks_arcs arcs = {0};
    bool ok = KS_FILL(NULL, &is_sent, behaviour->post.letters.count, 0) &&
              KS_FILL(NULL, &stops, ks_party_count(model), 0);
    for (size_t i = 0; ok && i < behaviour->effects.count; i++) {
        const ks_effect *effect = &behaviour->effects.at[i];
        stops.at[behaviour->states.at[effect->source].party] |= effect->is_met && effect->stops;
        KS_EACH (post, effect->posts)
            is_sent.at[behaviour->posts.at[post].letter] |= effect->is_met;
    }
    for (uint32_t i = 0; ok && i < is_sent.count; i++) {
        ks_posted_letter letter = *ks_letter_at(behaviour, i);
        bool can_end = stops.at[letter.sender] ||
                       (model->most_crashes && ks_party_at(model, letter.sender)->can_crash);
        if (!(letter.message == KSYNC_NONE ? can_end : is_sent.at[i]))
            continue;
        uint32_t number = ksync__table_add(
            NULL, &seen, (uint64_t[]){ks_pair(letter.sender, letter.receiver), letter.message});
        ok = number != KSYNC_NONE &&
             (number < arcs.count || ks_add_arc(NULL, &arcs, letter.receiver, i));
    }
    ok = ok && ksync__graph_build(NULL, mail, ks_actor_count(model), &arcs);
    KS_FREE(&is_sent);
    KS_FREE(&stops);
    KS_FREE(&arcs);
    ksync__table_release(&seen);
    return ok;
}

static bool is_of_use(const ks_behaviour *b, ks_response response) {
    KS_EACH (i, response.effects)
        if (b->effects.at[i].failure == KSYNC_NONE && !ks_does_nothing(&b->effects.at[i]))
            return true;
    return false;
}

/* Lists after `start` the letters that the actor acts on. False if it surely acts on none. */
static bool list_awaited(ks_trace_teller *n, uint32_t actor, const char *start) {
    ks_behaviour *b = n->behaviour;
    ks_span letters = {n->mail->first.at[actor], n->mail->first.at[actor + 1]};
    uint32_t listed = 0;
    KS_EACH (i, letters) {
        ks_stimulus stimulus = ks_on_letter(b, ks_end_of(n, actor).state, n->mail->to.at[i]);
        ks_response response;
        if (i - letters.first == MOST_TRIED || b->budget->status != KSYNC_OK ||
            !ksync__respond(b, stimulus, &response)) {
            ksync__text_add(&n->text, listed ? " or perhaps others" : "");
            return true;
        }
        if (!is_of_use(b, response))
            continue;
        ksync__text_add(&n->text, listed ? " or " : start);
        if (listed++ == KS_MOST_TOLD) {
            ksync__text_add(&n->text, "others");
            break;
        }
        ksync__name_letter(n, n->mail->to.at[i]);
    }
    return listed > 0;
}

static bool waits(const ks_trace_teller *n, uint32_t actor) {
    ks_party_end end = ks_end_of(n, actor);
    return (end.mode == KS_RUNNING || end.mode == KS_STOPPING) &&
           n->behaviour->states.at[end.state].waits;
}

static void word_ending(ks_trace_teller *n, uint32_t actor, bool at_fault) {
    static const char *const modes[] = {[KS_STARTING] = "has yet to start",
                                        [KS_STOPPING] = "is about to stop",
                                        [KS_STOPPED] = "has ended",
                                        [KS_CRASHED] = "has crashed"};
    ks_mode mode = ks_end_of(n, actor).mode;
    uint32_t unsent = n->roles.at[actor].unsent;
    if (at_fault && n->claim.kind == KSYNC_FAULT_BAD_STATE) {
        ksync__text_add(&n->text, "has failed");
    } else if (unsent) {
        ksync__text_format(&n->text, "has %u message%s yet to send", unsent,
                           unsent == 1 ? "" : "s");
    } else if (mode != KS_RUNNING) {
        ksync__text_add(&n->text, modes[mode]);
    } else if (waits(n, actor)) {
        ksync__text_add(&n->text, "waits");
        if (!list_awaited(n, actor, " for ") && at_fault)
            ksync__text_add(&n->text, ", but acts on no message that was seen to be sent to it");
    } else if (at_fault) {
        (void)list_awaited(n, actor, "is ready for ");
    }
}

/* Where everything halts, all who wait do so for ever. */
static void tell_ending(ks_trace_teller *n, uint32_t actor) {
    ks_claim claim = n->claim;
    ks_ending ending = {actor, n->roles.at[actor].name, .blocked = KSYNC_NONE, .queue = KSYNC_NONE};
    ending.at_fault = actor == claim.party || (claim.kind == KSYNC_FAULT_STARVATION &&
                                               claim.grounds == KS_BY_HALT && waits(n, actor));
    word_ending(n, actor, ending.at_fault);
    ending.remark = ks_take_text(n);
    ks_mind(n, KS_PUSH(NULL, &n->chart->story.endings, ending));
}

/* `sends` has their steps in its low halves. */
static void tell_leftover(ks_trace_teller *n, const uint64_t *sends, uint32_t count) {
    const ks_behaviour *b = n->behaviour;
    ks_story *story = &n->chart->story;
    ks_posted_letter first = *ks_letter_at(b, n->trace->steps.at[ks_low(*sends)].letter);
    bool is_shared = first.is_unordered || b->post.has_mailboxes;
    if (is_shared)
        ksync__text_add(&n->text, first.is_unordered ? "the network to " : "the mailbox of ");
    else
        ksync__text_format(&n->text, "the queue from %s to ", ks_actor_name(n, first.sender));
    ksync__text_add(&n->text, ks_actor_name(n, first.receiver));
    ks_leftover leftover = {ks_take_text(n), .length = count};
    for (uint32_t i = 0; i < count && i < KS_MOST_TOLD; i++) {
        ks_told_step send = story->steps.at[ks_low(sends[i])];
        ksync__text_format(&n->text, "%s%s%s%s", i ? ", " : "",
                           ks_name(&story->texts, send.message), is_shared ? " from " : "",
                           is_shared ? ks_actor_name(n, send.process) : "");
    }
    if (count > KS_MOST_TOLD)
        ksync__text_format(&n->text, " and %u more", count - KS_MOST_TOLD);
    leftover.contents = ks_take_text(n);
    ks_mind(n, KS_PUSH(NULL, &story->leftovers, leftover));
}

/* Each receiver has a place for each sender, and a last one for its unordered mail. */
static uint32_t queue_of(const ks_behaviour *b, const ks_posted_letter *letter) {
    uint32_t actors = ks_actor_count(b->model);
    return letter->receiver * (actors + 1) + (letter->is_unordered    ? actors
                                              : b->post.has_mailboxes ? 0
                                                                      : letter->sender);
}

static void tell_leftovers(ks_trace_teller *n) {
    const ks_behaviour *b = n->behaviour;
    const ks_trace *trace = n->trace;
    ks_words sends = {0};
    for (size_t i = 0; !n->text.failed && i < trace->waiting.count; i++) {
        uint32_t send = trace->waiting.at[i];
        ks_mind(n,
                KS_PUSH(NULL, &sends,
                        ks_pair(queue_of(b, ks_letter_at(b, trace->steps.at[send].letter)), send)));
    }
    ksync__words_make_set(&sends);
    for (uint32_t first = 0, end = 0; !n->text.failed && first < sends.count; first = end) {
        while (end < sends.count && ks_high(sends.at[end]) == ks_high(sends.at[first]))
            end++;
        tell_leftover(n, sends.at + first, end - first);
    }
    KS_FREE(&sends);
}

void ksync__tell_endings(ks_trace_teller *n) {
    for (uint32_t actor = 0; !n->text.failed && actor < n->roles.count; actor++)
        tell_ending(n, actor);
    tell_leftovers(n);
}
