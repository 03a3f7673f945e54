/* A teller with a variable, beside two hand-made voters. One of those votes twice. */
#include <libksync.h>
#include <stdio.h>

enum {
    VOTERS = 2
};

static ksync_status step(void *data, const void *state, uint64_t size, ksync_moves *moves) {
    (void)data;
    (void)size;
    return *(const int *)state > VOTERS ? ksync_moves_error(moves, "more votes than voters")
                                        : ksync_moves_mark(moves, KSYNC_TRAIT_FINAL);
}

static ksync_status receive(void *data, const void *state, uint64_t size, const char *sender,
                            const char *message, ksync_moves *moves) {
    (void)data;
    (void)sender;
    (void)message;
    int votes = *(const int *)state + 1;
    return ksync_moves_go(moves, NULL, &votes, size);
}

typedef struct {
    char text[32];
} name;

static const char *spell(void *data, const void *state, uint64_t size) {
    name *spelt = data;
    (void)size;
    (void)snprintf(spelt->text, sizeof spelt->text, "votes=%d", *(const int *)state);
    return spelt->text;
}

static ksync_status describe(ksync_builder *b, name *spelt) {
    int votes = 0;
    ksync_status status = ksync_builder_add_program(b, "teller", &votes, sizeof votes, step,
                                                    receive, spell, spelt, NULL);
    if (!status)
        status = ksync_builder_add_process(b, "ann", "new", NULL);
    if (!status)
        status = ksync_builder_add_process(b, "bob", "new", NULL);
    if (!status)
        status = ksync_builder_add_send(b, "ann", "new", "teller", "vote", "done", NULL);
    if (!status)
        status = ksync_builder_add_send(b, "bob", "new", "teller", "vote", "unsure", NULL);
    return status ? status
                  : ksync_builder_add_send(b, "bob", "unsure", "teller", "vote", "done", NULL);
}

int main(void) {
    ksync_builder *builder = NULL;
    ksync_system *system = NULL;
    ksync_result *result = NULL;
    const char *description = NULL;
    name spelt;
    ksync_status status = ksync_builder_new(&builder);
    if (!status)
        status = describe(builder, &spelt);
    if (!status)
        status = ksync_builder_unfold(builder, NULL, &system, NULL);
    if (!status)
        status = ksync_verify(system, NULL, &result, NULL);
    if (!ksync_result_fault(result, 0, NULL, &description, NULL))
        printf("%s\n", description);

    ksync_result_free(result);
    ksync_system_free(system);
    ksync_builder_free(builder);
    return status;
}
