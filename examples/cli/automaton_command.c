/* Reports on the automaton that automaton_request.c builds. */
#include "automaton_request.h"
#include "report.h"

enum {
    BYTES_PER_LETTER = 64 /* a guess at what a word takes in JSON */
};

/* Takes over the word, which may be NULL. */
static json_t *report_word(report *out, const char *heading, ksync_exchange *word) {
    char *text = NULL;
    if (word && check(out->call, ksync_exchange_to_text(word, &text), NULL, NULL))
        say(out, "%s%s\n", heading, *text ? text : "(empty)");
    json_t *value = text ? json_string(text) : json_null();
    ksync_string_free(text);
    ksync_exchange_free(word);
    return value;
}

static void report_language(report *out) {
    invocation *call = out->call;
    uint32_t states = 0;
    uint32_t transitions = 0;
    uint32_t length = 0;
    ksync_exchange *shortest = NULL;
    ksync_exchange *longest = NULL;
    (void)ksync_automaton_size(call->automaton, &states, &transitions);
    (void)(check(call, ksync_automaton_shortest_word(call->automaton, &shortest), NULL, NULL) &&
           check(call, ksync_automaton_longest_word(call->automaton, &longest), NULL, NULL));
    (void)ksync_exchange_length(longest, &length);
    say(out, "%u state%s and %u transition%s; the language is %s\n", states, plural(states),
        transitions, plural(transitions),
        !shortest ? "empty"
        : longest ? "finite"
                  : "infinite");
    put(out, out->json, "states", json_integer(states));
    put(out, out->json, "transitions", json_integer(transitions));
    put(out, out->json, "empty", json_boolean(!shortest));
    put(out, out->json, "finite", json_boolean(!shortest || longest));
    put(out, out->json, "longest_length", longest ? json_integer(length) : json_null());
    if (longest)
        say(out, "longest length: %u\n", length);
    put(out, out->json, "shortest", report_word(out, "shortest word: ", shortest));
    put(out, out->json, "longest", report_word(out, "longest word: ", longest));
}

static void report_words(report *out, uint64_t count) {
    invocation *call = out->call;
    ksync_enumerator *enumerator = NULL;
    json_t *words = json_array();
    uint64_t kept = 0;
    say(out, "\nWords, shortest first:\n");
    for (bool more =
             check(call, ksync_automaton_enumerate(call->automaton, &enumerator), NULL, NULL);
         more && count; count--) {
        ksync_exchange *word = NULL;
        uint32_t length = 0;
        more = check(call,
                     is_overdue(call) ? KSYNC_ERROR_TIME_LIMIT
                     : call->memory_limit && kept > call->memory_limit
                         ? KSYNC_ERROR_MEMORY_LIMIT
                         : ksync_enumerator_next(enumerator, &word),
                     NULL, NULL) &&
               word;
        (void)ksync_exchange_length(word, &length);
        kept += out->json ? BYTES_PER_LETTER * (length + 2) : 0;
        if (more)
            push(out, words, report_word(out, "  ", word));
    }
    put(out, out->json, "words", words);
    ksync_enumerator_free(enumerator);
}

static int report_limit(invocation *call, ksync_status status) {
    report out = begin_report(call, "unknown");
    say(&out, "unknown: %s\n", ksync_status_message(status));
    report_warnings(&out);
    put(&out, out.json, "reason", json_string(ksync_reason_name(reason_for(status))));
    return end_report(&out, EXIT_UNKNOWN);
}

static void report_system_notes(report *out) {
    const char *note = NULL;
    begin_notes(out);
    report_note(out, "analysed with one mailbox per process");
    for (uint32_t i = 0; ksync_system_note(out->call->system, i, &note) == KSYNC_OK; i++)
        report_note(out, note);
}

int run_automaton(invocation *call) {
    const char *tested = call->option[OPTION_ACCEPTS];
    bool as_dot = call->option[OPTION_DOT] != NULL;
    uint64_t word_count = 0;
    ksync_status status = KSYNC_OK;
    ksync_bool accepted = true;
    if (as_dot && (call->option[OPTION_JSON] || call->option[OPTION_WORDS] || tested))
        (void)complain_of_usage(call, "--dot cannot go with --json, --words or --accepts");
    if (call->failure || !number_option(call, OPTION_WORDS, 1, UINT32_MAX, &word_count) ||
        !build_automaton(call, &status))
        return call->failure;
    if (reason_for(status) && !as_dot)
        return report_limit(call, status);
    if (status == KSYNC_ERROR_TOO_LARGE)
        (void)complain(
            call, "the automaton is too large: the limits are 64 processes and 2^31 transitions");
    if (call->failure || !check(call, status, NULL, NULL))
        return call->failure;
    if (as_dot) {
        char *text = NULL;
        (void)(check(call, ksync_automaton_draw(call->automaton, limits_now(call), &text), NULL,
                     NULL) &&
               write_text(call, "-", text));
        ksync_string_free(text);
        report_warnings(&(report){call, .quiet = true});
        return EXIT_YES;
    }
    if (tested &&
        !(read_word(call, &tested, 1) &&
          check(call, ksync_automaton_accepts(call->automaton, call->word, &accepted), NULL, NULL)))
        return call->failure;
    report out = begin_report(call, !tested ? "built" : accepted ? "yes" : "no");
    if (tested)
        say(&out, "%s\n", accepted ? "yes: the word is accepted" : "no: the word is rejected");
    report_language(&out);
    if (word_count)
        report_words(&out, word_count);
    if (call->system)
        report_system_notes(&out);
    return end_report(&out, accepted ? EXIT_YES : EXIT_NO);
}
