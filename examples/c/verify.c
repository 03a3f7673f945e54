/* Builds a system in which both sides wait for a greeting, and shows how they get stuck. */
#include <libksync.h>
#include <stdio.h>

static ksync_status build(ksync_system **system) {
    ksync_builder *b = NULL;
    ksync_status status = ksync_builder_new(&b);
    if (!status)
        status = ksync_builder_add_process(b, "client", "new", NULL);
    if (!status)
        status = ksync_builder_add_process(b, "server", "idle", NULL);
    if (!status)
        status = ksync_builder_add_send(b, "client", "new", "server", "connect", "open", NULL);
    if (!status)
        status = ksync_builder_add_receive(b, "client", "open", "server", "hello", "done", NULL);
    if (!status)
        status = ksync_builder_add_receive(b, "server", "idle", NULL, "connect", "open", NULL);
    if (!status)
        status = ksync_builder_add_receive(b, "server", "open", "client", "hello", "done", NULL);
    if (!status)
        status = ksync_builder_build(b, system, NULL);
    ksync_builder_free(b);
    return status;
}

static void print_steps(const ksync_msc *witness) {
    const char *process = NULL;
    const char *state = NULL;
    for (uint32_t i = 0; !ksync_msc_step(witness, i, &process, &state, NULL, NULL, NULL); i++)
        printf("  %s goes to %s\n", process, state);
}

int main(void) {
    ksync_system *system = NULL;
    ksync_options *options = NULL;
    ksync_result *result = NULL;
    ksync_status status = build(&system);
    if (!status)
        status = ksync_options_new(&options);
    if (!status)
        status = ksync_options_set_time_limit(options, 60);
    if (!status)
        status = ksync_verify(system, options, &result, NULL);

    ksync_fault kind = 0;
    const char *description = NULL;
    const ksync_msc *witness = NULL;
    /* The first fault is the best explanation. */
    if (!ksync_result_fault(result, 0, &kind, &description, &witness)) {
        printf("%s: %s\n", ksync_fault_name(kind), description);
        print_steps(witness);
    }

    ksync_result_free(result);
    ksync_options_free(options);
    ksync_system_free(system);
    return status;
}
