#include "actors/findings.h"

void ksync__trace_release(ks_trace *trace) {
    KS_FREE(&trace->steps);
    KS_FREE(&trace->ends);
    KS_FREE(&trace->waiting);
}

void ksync__findings_release(ks_model_findings *findings) {
    for (size_t i = 0; i < findings->faults.count; i++)
        ksync__trace_release(&findings->faults.at[i].trace);
    for (size_t i = 0; i < findings->examples.count; i++)
        ksync__trace_release(&findings->examples.at[i].trace);
    KS_FREE(&findings->faults);
    KS_FREE(&findings->examples);
}

static bool has(const ks_model_finding *found, size_t count, ks_claim claim) {
    for (size_t i = 0; i < count; i++)
        if (ks_claim_alike(found[i].claim, claim))
            return true;
    return false;
}

bool ksync__is_found(const ks_model_findings *findings, ks_claim claim) {
    return has(findings->faults.at, findings->faults.count, claim) ||
           has(findings->examples.at, findings->examples.count, claim);
}
