/* The commands about one chart: prime and trace. */
#include <inttypes.h>

#include "report.h"

static json_t *messages_of(report *out, const ksync_msc *exchange) {
    json_t *messages = json_array();
    ksync_action action = 0;
    const char *from = NULL;
    const char *to = NULL;
    const char *message = NULL;
    for (uint32_t i = 0, partner = 0;
         ksync_msc_event(exchange, i, &action, &from, &to, &message) == KSYNC_OK; i++) {
        (void)ksync_msc_partner(exchange, i, &partner);
        if (action == KSYNC_ACTION_SEND)
            push(out, messages,
                 json_pack("{ss ss ss sb}", "from", from, "to", to, "message", message, "matched",
                           partner != KSYNC_NONE));
    }
    return messages;
}

static bool report_exchange(report *out, json_t *exchanges, const ksync_factors *factors,
                            uint32_t index) {
    ksync_msc *chart = NULL;
    ksync_exchange *word = NULL;
    char *text = NULL;
    ksync_status status = ksync_factors_msc(factors, index, &chart);
    if (status == KSYNC_OK && out->json)
        push(out, exchanges, messages_of(out, chart));
    if (status == KSYNC_OK && !out->json)
        status = ksync_msc_to_exchange(chart, &word);
    /* On pairs an exchange need not be a word. */
    if (chart && status == KSYNC_ERROR_INVALID_ARGUMENT)
        status = ksync_msc_to_text(chart, &text);
    if (word)
        status = ksync_exchange_to_text(word, &text);
    if (text)
        say(out, "  %3u  %s%s\n", index + 1, text, word ? "" : "  (as a trace: it is no word)");
    ksync_string_free(text);
    ksync_exchange_free(word);
    ksync_msc_free(chart);
    return check(out->call, status, NULL, NULL);
}

static void report_exchanges(report *out, const ksync_msc *chart) {
    ksync_factors *factors = NULL;
    uint32_t count = 0;
    json_t *exchanges = json_array();
    bool ok = check(out->call, ksync_msc_factorize(chart, &factors), NULL, NULL) &&
              ksync_factors_count(factors, &count) == KSYNC_OK;
    say(out, count ? "\nIts prime exchanges, in order:\n" : "It holds no message.\n");
    for (uint32_t i = 0; ok && i < count; i++)
        ok = report_exchange(out, exchanges, factors, i);
    put(out, out->json, "exchanges", exchanges);
    ksync_factors_free(factors);
}

int run_prime(invocation *call) {
    ksync_bool prime = false;
    uint32_t length = 0;
    if (!read_word(call, (const char *const *)call->operands, call->operand_count) ||
        !check(call, ksync_is_prime(call->word, &prime), NULL, NULL) ||
        !check(call, ksync_msc_from_exchange(call->word, &call->chart), NULL, NULL))
        return call->failure;
    (void)ksync_exchange_length(call->word, &length);
    report out = begin_report(call, prime ? "yes" : "no");
    say(&out, "%s\n",
        prime    ? "yes: the exchange is prime"
        : length ? "no: the exchange is not prime"
                 : "no: the empty exchange is not prime");
    if (!prime || out.json)
        report_exchanges(&out, call->chart);
    (void)write_pictures(call, call->chart);
    return end_report(&out, prime ? EXIT_YES : EXIT_NO);
}

static void report_cycle(report *out, const ksync_msc *chart) {
    char *text = NULL;
    if (!check(out->call,
               ksync_msc_report(chart, out->json ? KSYNC_STYLE_JSON : KSYNC_STYLE_TEXT, &text),
               NULL, NULL))
        return;
    say(out, "\nThe execution (* marks a cycle that no cut can break):\n%s", text);
    if (out->json)
        put(out, out->json, "witness", json_loads(text, 0, NULL));
    ksync_string_free(text);
}

int run_trace(invocation *call) {
    ksync_verdict verdict = KSYNC_VERDICT_UNKNOWN;
    uint64_t degree = 0;
    if (!read_trace(call, call->operands[0]) ||
        !check(call, ksync_msc_degree(call->chart, &verdict, &degree), NULL, NULL) ||
        (degree != 1 && !check(call, ksync_msc_mark_degree(call->chart), NULL, NULL)))
        return call->failure;
    report out = begin_report(call, ksync_verdict_name(verdict));
    put(&out, out.json, "degree", degree ? json_integer((json_int_t)degree) : json_null());
    if (degree) {
        say(&out,
            "degree %" PRIu64 ": the execution can be cut into rounds of at most %" PRIu64
            " message%s\n",
            degree, degree, plural(degree));
        report_exchanges(&out, call->chart);
    } else {
        say(&out, "not-synchronous: the execution cannot be cut into rounds of any size\n");
        put(&out, out.json, "exchanges", json_array());
        report_cycle(&out, call->chart);
    }
    (void)write_pictures(call, call->chart);
    return end_report(&out, degree ? EXIT_YES : EXIT_NO);
}
