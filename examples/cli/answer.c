/* Prints the result of a search, in the library's words, and draws it. */
#include <stdio.h>
#include <string.h>

#include "report.h"

static ksync_bool print_piece(void *unused, const char *bytes, uint64_t size) {
    (void)unused;
    (void)fwrite(bytes, 1, (size_t)size, stdout);
    return false;
}

static void print_result(invocation *call, const ksync_result *result, ksync_style style) {
    (void)check(call, ksync_result_stream_report(result, style, print_piece, NULL), NULL, NULL);
}

/* The worst answer comes first, since that is the one for the file. */
static void print_text(invocation *call) {
    print_result(call, call->result, KSYNC_STYLE_TEXT);
    for (size_t i = 0; i < call->result_count; i++) {
        if (call->results[i] == call->result)
            continue;
        printf("\n\n");
        print_result(call, call->results[i], KSYNC_STYLE_TEXT);
    }
}

/* The answers for all protocols, and an error that came after the answer, become more fields of it.
 */
static void print_json(invocation *call) {
    char *text = NULL;
    if (!call->failure && !call->results) {
        print_result(call, call->result, KSYNC_STYLE_JSON);
    } else if (ksync_result_report(call->result, KSYNC_STYLE_JSON, &text) == KSYNC_OK) {
        (void)fwrite(text, 1, strlen(text) - 1, stdout);
        for (size_t i = 0; i < call->result_count; i++) {
            printf(i ? ", " : ", \"protocols\": [");
            print_result(call, call->results[i], KSYNC_STYLE_JSON);
        }
        printf("%s%s", call->results ? "]" : "", call->failure ? ", \"error\": " : "");
        json_t *error = call->failure ? describe_error(call) : NULL;
        if (call->failure)
            (void)json_dumpf(error ? error : json_null(), stdout, JSON_ENCODE_ANY);
        printf("}");
        json_decref(error);
    }
    printf("\n");
    ksync_string_free(text);
}

int status_for(const ksync_result *result) {
    ksync_verdict verdict = KSYNC_VERDICT_UNKNOWN;
    (void)ksync_result_verdict(result, &verdict);
    return verdict == KSYNC_VERDICT_UNKNOWN ? EXIT_UNKNOWN
           : verdict == KSYNC_VERDICT_YES || verdict == KSYNC_VERDICT_FINITE ||
                   verdict == KSYNC_VERDICT_SAFE
               ? EXIT_YES
               : EXIT_NO;
}

int deliver_answer(invocation *call, const ksync_msc *drawn) {
    report warnings = {call, .quiet = is_drawn_on_standard_output(call)};
    const char *file = NULL;
    const char *message = NULL;
    call->has_answered = true;
    if (!call->wants_json && !warnings.quiet)
        print_text(call);
    for (uint32_t i = 0, line = 0;
         warnings.quiet &&
         ksync_result_warning(call->result, i, &file, &line, &message) == KSYNC_OK;
         i++)
        report_warning(&warnings, file, line, message);
    (void)write_pictures(call, drawn);
    (void)ksync_result_warning_count(call->result, &call->warning_count);
    for (size_t i = 0; i < call->result_count; i++) {
        uint32_t count = 0;
        (void)ksync_result_warning_count(call->results[i], &count);
        call->warning_count += call->results[i] == call->result ? 0 : count;
    }
    be_strict(call);
    if (call->wants_json && !warnings.quiet)
        print_json(call);
    return status_for(call->result);
}
