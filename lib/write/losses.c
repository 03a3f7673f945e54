#include "write/losses.h"

#include "network/capacities.h"

void ksync__write_renamings(ks_writing *out, const ks_renaming *renaming, const char *kind) {
    ks_text *text = &out->text;
    bool to_line_end = renaming->written.count && renaming->rules->line_comments;
    for (uint32_t i = 0; i < renaming->written.count; i++) {
        if (renaming->written.at[i] == i)
            continue;
        ksync__text_format(text, "%s %s %s stands for ", to_line_end ? "--" : "/*", kind,
                           ks_renamed(renaming, i));
        ksync__write_in_comment(text, ks_name(renaming->original, i));
        ksync__text_add(text, to_line_end ? "\n" : " */\n");
        KS_WARN_OF_WRITING(
            out, KS_NOWHERE,
            "names that the format cannot hold were changed; comments give the originals");
    }
}

void ksync__leave_out_bad_states(ks_writing *out, const char *format) {
    if (out->system->bad_states.count)
        KS_WARN_OF_WRITING(out, ks_place_of_bad_state(out->system, 0),
                           "the bad states are left out, as %s has no place for them", format);
}

void ksync__leave_out_finals(ks_writing *out, const char *format) {
    for (size_t p = 0; p < out->system->processes.count; p++)
        if (out->system->processes.at[p].having[KS_FINAL].count)
            KS_WARN_OF_WRITING(out, out->system->processes.at[p].place,
                               "the final states are left out, as %s has no place for them",
                               format);
}

void ksync__leave_out_capacities(ks_writing *out, const char *format) {
    if (ks_has_capacities(out->system, out->capacities))
        KS_WARN_OF_WRITING(out, KS_NOWHERE,
                           "the capacities are left out, as %s has no place for them", format);
}

void ksync__leave_out_unfolding(ks_writing *out) {
    const ksync_system *system = out->system;
    uint32_t process = ksync__first_with(system, KS_AWAITS);
    if (process != KSYNC_NONE)
        KS_WARN_OF_WRITING(out, system->processes.at[process].place,
                           "only fsa can say that '%s' is stuck while it retries in vain",
                           ks_name(&system->process_names, process));
    process = ksync__first_with(system, KS_FRONTIER);
    if (process != KSYNC_NONE)
        KS_WARN_OF_WRITING(out, system->processes.at[process].place,
                           "'%s' was unfolded for certain queues and capacities; on others it may "
                           "seem to end where it would go on",
                           ks_name(&system->process_names, process));
    else if (system->needs_fifo)
        KS_WARN_OF_WRITING(
            out, KS_NOWHERE, "%s",
            "the system was unfolded for reliable FIFO queues; on another network it "
            "lacks moves that its actors have");
}

void ksync__leave_out_queues(ks_writing *out, const char *format) {
    ksync_queues meant = ks_meant_queues(out);
    ks_wiring wiring = {0};
    bool as_pairs = true;
    bool as_mailboxes = true;
    (void)ks_wrote(
        out, meant == KSYNC_QUEUES_PAIRS ||
                 (ksync__wire(out->budget, out->system, meant, &wiring) &&
                  ksync__acts_as(out->budget, &wiring, KSYNC_QUEUES_PAIRS, &as_pairs) &&
                  ksync__acts_as(out->budget, &wiring, KSYNC_QUEUES_MAILBOXES, &as_mailboxes)));
    ksync__wiring_release(&wiring);
    if (!as_pairs)
        KS_WARN_OF_WRITING(
            out, KS_NOWHERE,
            "%s has no %s, and on pairs, which 'verify' takes for it, the answer can differ%s",
            format, ksync_queues_name(meant),
            as_mailboxes ? ": check it with --queues mailboxes" : "");
}

void ksync__compare_with_own_queues(ks_writing *out) {
    ksync_queues own = out->system->own_queues;
    bool same = true;
    if (out->queues || !ks_wrote(out, ksync__acts_as(out->budget, &out->wiring, own, &same)) ||
        same)
        return;
    ks_text text = {0};
    ksync__text_format(&text,
                       "written for %s, but 'verify' uses %s, where the answer can differ: add "
                       "--queues %s to keep them",
                       ksync_queues_name(out->wiring.kind), ksync_queues_name(own),
                       ksync_queues_name(own));
    if (own == KSYNC_QUEUES_CHANNELS)
        KS_WARN_OF_WRITING(out, KS_NOWHERE, "%s", ksync__text_string(&text));
    else
        (void)ks_wrote(out, ksync__note(&out->notes, "%s", ksync__text_string(&text)));
    (void)ks_wrote(out, !text.failed);
    ksync__text_release(&text);
}
