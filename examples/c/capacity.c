/* Both sides send twice before they receive. How large must the queues be? */
#include <libksync.h>
#include <stdio.h>

static const char MODEL[] = "left: right!a; right!a; right?b; right?b; end\n"
                            "right: left!b; left!b; left?a; left?a; end";

int main(void) {
    ksync_system *system = NULL;
    ksync_result *result = NULL;
    ksync_status status =
        ksync_system_parse(MODEL, sizeof MODEL - 1, KSYNC_FORMAT_DETECT, &system, NULL);
    if (!status)
        status = ksync_find_capacity(system, NULL, &result, NULL);

    const char *queue = NULL;
    uint32_t needs = 0;
    for (uint32_t i = 0; !ksync_result_queue(result, i, &queue, &needs, NULL, NULL, NULL); i++)
        printf("%s needs %u\n", queue, needs);

    ksync_result_free(result);
    ksync_system_free(system);
    return status;
}
