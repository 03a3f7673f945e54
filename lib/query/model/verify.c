#include "query/model/verify.h"

#include <stdlib.h>

#include "actors/check.h"
#include "model/system.h"
#include "query/model/evidence.h"
#include "query/model/machines.h"
#include "query/model/survey.h"
#include "support/capacities.h"
#include "support/host.h"

static ksync_status check_request(const ksync_model *model, const ksync_options *options,
                                  ksync_error **error) {
    if (!ks_actor_count(model))
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "the model has no actor");
    if (options->queues == KSYNC_QUEUES_CHANNELS)
        return KS_FAIL(error, KSYNC_ERROR_UNSUPPORTED,
                       "actors have no channels; choose pairs or mailboxes");
    if (ks_capacities_in(options)->all.count)
        return KS_FAIL(error, KSYNC_ERROR_UNSUPPORTED,
                       "capacities are not supported for actors, whose queues never fill; a limit "
                       "on queue length bounds the search instead");
    return KSYNC_OK;
}

static bool inherit(ksync_result *result, const ksync_system *origin) {
    result->survey.is_of_system = true;
    result->ignored = origin->ignored;
    return ksync__intern_add_all(NULL, &result->files, &origin->files) &&
           ksync__intern_add_all(NULL, &result->protocols, &origin->protocol_names) &&
           ksync__warnings_copy(&result->warnings, &origin->warnings) &&
           ksync__copy_notes(origin, result->queues, &result->notes);
}

/* Whether the properties leave no room for this kind, however little was searched. */
static bool is_moot(const ks_survey *survey, ksync_fault kind) {
    size_t stated[KSYNC_EVENTUALLY + 1] = {0};
    for (size_t i = 0; i < survey->properties.count; i++)
        stated[survey->properties.at[i].modality]++;
    return kind == KSYNC_FAULT_NOT_EVENTUALLY
               ? !stated[KSYNC_EVENTUALLY]
               : kind == KSYNC_FAULT_NEVER_REACHED &&
                     stated[KSYNC_SOMETIMES] == survey->examples.count;
}

/* Once a bad state can be reached, no other kind is defined. */
static void conclude(ksync_result *result, ksync_engine engine) {
    bool is_bad = result->faults.count && result->faults.at[0].kind == KSYNC_FAULT_BAD_STATE;
    for (ksync_fault kind = 0; kind < KS_REPORTED_KINDS; kind++) {
        ksync_reason reason = is_bad                           ? KSYNC_REASON_NOT_CHECKED
                              : is_moot(&result->survey, kind) ? KSYNC_REASON_NONE
                                                               : result->reason;
        if (ks_seeks(result, kind))
            result->kinds[kind] = reason ? (ks_kind_outcome){.reason = reason}
                                         : (ks_kind_outcome){KSYNC_VERDICT_NO, engine};
    }
    for (size_t i = 0; i < result->faults.count; i++)
        result->kinds[result->faults.at[i].kind] =
            (ks_kind_outcome){KSYNC_VERDICT_YES, KSYNC_ENGINE_ACTORS};
    result->verdict = result->faults.count ? KSYNC_VERDICT_UNSAFE
                      : result->reason     ? KSYNC_VERDICT_UNKNOWN
                                           : KSYNC_VERDICT_SAFE;
    result->engine = result->verdict ? engine : KSYNC_ENGINE_NONE;
}

/* A limit is an answer, not a failure. One that is met only while explaining changes nothing. */
static ksync_status answer(ks_behaviour *behaviour, const ksync_system *origin,
                           ks_model_findings *findings, ksync_result *result) {
    ks_budget *budget = behaviour->budget;
    ksync_status status =
        ks_outcome(budget, ksync__budget_poll(budget) && ksync__behaviour_start(behaviour) &&
                               ksync__check_model(behaviour, ksync__prove_on_machines, findings));
    if (status != KSYNC_OK && !ks_reason_for(status))
        return status;
    result->reason = status == KSYNC_OK ? findings->reason : ks_reason_for(status);
    result->searched_depth = findings->searched_depth;
    if (!ksync__survey(behaviour, findings, result) ||
        !ksync__add_evidence(behaviour, origin, findings, result))
        return KSYNC_ERROR_NO_MEMORY;
    conclude(result, findings->prover ? findings->prover : KSYNC_ENGINE_ACTORS);
    result->nodes = budget->nodes;
    result->peak_memory = budget->peak_memory;
    result->seconds = ksync__host_seconds() - budget->start;
    return ks_reason_for(budget->status) ? KSYNC_OK : budget->status;
}

ksync_status ksync__verify_model(const ksync_model *model, const ksync_system *origin,
                                 const ksync_options *options, ksync_result **result,
                                 ksync_error **error) {
    options = ks_options_or_default(options);
    ksync_status status = check_request(model, options, error);
    if (status != KSYNC_OK)
        return status;
    ksync_result *made = calloc(1, sizeof *made);
    if (!made)
        return ks_finish(error, KSYNC_ERROR_NO_MEMORY);
    *made = (ksync_result){.query = KS_QUERY_MODEL,
                           .queues = options->queues ? options->queues : KSYNC_QUEUES_PAIRS,
                           .peak = KSYNC_NONE,
                           .lower_bound = 1,
                           .bad_state = KSYNC_NONE};
    ks_budget budget;
    ksync__budget_start(&budget, options);
    ks_behaviour behaviour = {&budget, model, error};
    ks_model_findings findings = {0};
    status = !origin || inherit(made, origin) ? answer(&behaviour, origin, &findings, made)
                                              : KSYNC_ERROR_NO_MEMORY;
    ksync__findings_release(&findings);
    ksync__budget_end(&budget);
    if (status == KSYNC_OK)
        *result = made;
    else
        ksync_result_free(made);
    return ks_finish(error, status);
}

ksync_status ksync_verify_model(const ksync_model *model, const ksync_options *options,
                                ksync_result **result, ksync_error **error) {
    KS_GIVE(result, NULL);
    KS_REQUIRE(ks_are_given(model && result, error));
    return ksync__verify_model(model, NULL, options, result, error);
}
