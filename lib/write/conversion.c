/* The public ways to write a system. */
#include <stdlib.h>

#include "support/options.h"
#include "support/utf8.h"
#include "write/losses.h"
#include "write/report/reports.h"
#include "write/writers.h"

struct ksync_conversion {
    char *text;
    ks_warnings warnings, of_system;
    ks_intern files, notes;
};

static ksync_status run_writer(ksync_status (*write)(ks_writing *), ks_writing *out, char **text) {
    out->text.budget = out->budget;
    ksync_status status = write(out);
    ksync__wiring_release(&out->wiring);
    ksync__renaming_release(&out->processes);
    ksync__renaming_release(&out->messages);
    if (write != ksync__write_fsa)
        ksync__leave_out_unfolding(out);
    ksync__reveal(&out->text, "\\");
    if (status == KSYNC_OK)
        status = ksync__text_finish(&out->text, text);
    ksync__text_release(&out->text);
    return ks_finish(out->error, status);
}

static ksync_queues queues_shown(const ks_writing *out, ksync_output output) {
    return out->queues ? out->queues
           : output == KSYNC_OUTPUT_SCM || !ks_has_mailboxes(out->system)
               ? out->system->own_queues
               : ks_usual_queues(out->system);
}

ksync_status ksync_system_convert(const ksync_system *system, ksync_output output,
                                  uint32_t queue_size, const ksync_target *target,
                                  const ksync_options *options, ksync_conversion **conversion,
                                  ksync_error **error) {
    static ksync_status (*const writers[])(ks_writing *) = {[KSYNC_OUTPUT_FSA] = ksync__write_fsa,
                                                            [KSYNC_OUTPUT_KMC] = ksync__write_kmc,
                                                            [KSYNC_OUTPUT_SCM] = ksync__write_scm,
                                                            [KSYNC_OUTPUT_DOT] = ksync__write_dot,
                                                            [KSYNC_OUTPUT_PROMELA] =
                                                                ksync__write_promela};
    KS_GIVE(conversion, NULL);
    KS_REQUIRE(ks_are_given(system && conversion, error));
    if ((uint32_t)output >= KS_COUNT_OF(writers))
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "unknown format %d", output);
    if (options && options->network)
        return ks_refuse_network(options, "a conversion", error);
    ks_budget budget;
    ksync__budget_start(&budget, options);
    ks_writing out = {system,        budget.options->queues,    queue_size,
                      target,        ks_capacities_in(options), &budget,
                      .error = error};
    ksync_status status = out.queues ? ksync__require_queues(system, out.queues, error) : KSYNC_OK;
    if (status != KSYNC_OK)
        return ks_finish(error, status);
    ksync_conversion *made = calloc(1, sizeof *made);
    if (!made)
        return ks_finish(error, KSYNC_ERROR_NO_MEMORY);
    bool ok = ksync__intern_add_all(NULL, &made->files, &system->files) &&
              ksync__warnings_copy(&made->of_system, &system->warnings) &&
              ksync__copy_notes(system, queues_shown(&out, output), &out.notes);
    status = ok ? run_writer(writers[output], &out, &made->text) : KSYNC_ERROR_NO_MEMORY;
    made->warnings = out.warnings;
    made->notes = out.notes;
    if (status == KSYNC_OK)
        *conversion = made;
    else
        ksync_conversion_free(made);
    return ks_finish(error, status);
}

void ksync_conversion_free(ksync_conversion *conversion) {
    if (!conversion)
        return;
    free(conversion->text);
    ksync__warnings_release(&conversion->warnings);
    ksync__warnings_release(&conversion->of_system);
    ksync__intern_release(&conversion->files);
    ksync__intern_release(&conversion->notes);
    free(conversion);
}

ksync_status ksync_conversion_text(const ksync_conversion *conversion, const char **text) {
    KS_REQUIRE(conversion && text);
    *text = conversion->text;
    return KSYNC_OK;
}

ksync_status ksync_conversion_to_json(const ksync_conversion *conversion, char **json) {
    KS_GIVE(json, NULL);
    KS_REQUIRE(conversion && json);
    ks_page page = {0};
    ksync__json_open(&page, NULL, '{');
    ksync__json_string(&page, "result", "converted");
    ksync__json_string(&page, "text", conversion->text);
    ksync__json_open(&page, "warnings", '[');
    ksync__store_warnings(&page, &conversion->of_system, &conversion->files);
    ksync__store_warnings(&page, &conversion->warnings, &conversion->files);
    ksync__json_close(&page, ']');
    ksync__store_notes(&page, &conversion->notes);
    ksync__json_close(&page, '}');
    return ksync__finish_page(&page, json);
}

ksync_status ksync_conversion_warning_count(const ksync_conversion *conversion, uint32_t *count) {
    KS_REQUIRE(conversion && count);
    *count = (uint32_t)conversion->warnings.all.count;
    return KSYNC_OK;
}

ksync_status ksync_conversion_warning(const ksync_conversion *conversion, uint32_t warning,
                                      const char **file, uint32_t *line, const char **message) {
    KS_REQUIRE(conversion);
    return ksync__give_warning(&conversion->warnings, &conversion->files, warning, file, line,
                               message);
}

ksync_status ksync_conversion_note_count(const ksync_conversion *conversion, uint32_t *count) {
    KS_REQUIRE(conversion && count);
    *count = ks_intern_count(&conversion->notes);
    return KSYNC_OK;
}

ksync_status ksync_conversion_note(const ksync_conversion *conversion, uint32_t note,
                                   const char **text) {
    KS_REQUIRE(conversion && note < ks_intern_count(&conversion->notes) && text);
    *text = ks_name(&conversion->notes, note);
    return KSYNC_OK;
}

static ksync_status write_without_warnings(ksync_status (*write)(ks_writing *), ks_writing out,
                                           char **text) {
    KS_GIVE(text, NULL);
    KS_REQUIRE(ks_are_given(out.system && text, out.error));
    out.capacities = ks_capacities_in(NULL);
    ksync_status status = run_writer(write, &out, text);
    ksync__warnings_release(&out.warnings);
    ksync__intern_release(&out.notes);
    return status;
}

ksync_status ksync_system_to_fsa(const ksync_system *system, char **text) {
    return write_without_warnings(ksync__write_fsa, (ks_writing){system}, text);
}

ksync_status ksync_system_to_scm(const ksync_system *system, char **text) {
    return write_without_warnings(ksync__write_scm, (ks_writing){system}, text);
}

ksync_status ksync_system_to_dot(const ksync_system *system, char **text) {
    return write_without_warnings(ksync__write_dot, (ks_writing){system}, text);
}

ksync_status ksync_system_to_promela(const ksync_system *system, uint32_t mailbox_size,
                                     const ksync_target *target, char **text, ksync_error **error) {
    return write_without_warnings(
        ksync__write_promela,
        (ks_writing){system, .queue_size = mailbox_size, .target = target, .error = error}, text);
}
