/* Unfolds two programs whose moves are looked up in the input, and verifies what comes of them. */
#include "searches.h"

enum {
    MOVE_BYTES = 3,
    MOST_STEPS = 2000,
    EFFORT = 20000,
    MEMORY = 1 << 17
};

typedef struct {
    const uint8_t *at;
    size_t size;
} table;

static uint8_t byte_at(const table *t, size_t index) {
    return t->at[index % t->size];
}

/* A state is a place in the table and a counter, which some moves raise. */
static ksync_status add_move(const table *t, const uint8_t *state, size_t entry,
                             ksync_moves *moves) {
    static const char *const names[] = {"p", "q", "p", "nobody"};
    uint8_t kind = byte_at(t, entry);
    uint8_t next[] = {byte_at(t, entry + 1) % 8, (uint8_t)(state[1] + (kind >> 7))};
    if (kind % 4 == 1)
        return ksync_moves_go(moves, NULL, next, sizeof next);
    if (kind % 4 == 2)
        return ksync_moves_send(moves, names[kind / 4 % 4], names[byte_at(t, entry + 2) % 2], next,
                                sizeof next);
    return KSYNC_OK;
}

static ksync_status step(void *data, const void *state, uint64_t size, ksync_moves *moves) {
    size_t entry = (size_t)4 * MOVE_BYTES * *(const uint8_t *)state;
    (void)size;
    if (byte_at(data, entry) == UINT8_MAX)
        return ksync_moves_error(moves, "failed");
    ksync_status status = ksync_moves_poll(moves, (uint64_t)1 << byte_at(data, entry + 2) % 64);
    if (!status)
        status = add_move(data, state, entry, moves);
    return status ? status : add_move(data, state, entry + MOVE_BYTES, moves);
}

static ksync_status receive(void *data, const void *state, uint64_t size, const char *sender,
                            const char *message, ksync_moves *moves) {
    const uint8_t *here = state;
    size_t entry = MOVE_BYTES * ((size_t)4 * here[0] + 2 + (*sender == *message));
    uint8_t next[] = {byte_at(data, entry + 1) % 8,
                      (uint8_t)(here[1] + (byte_at(data, entry) >> 7))};
    return byte_at(data, entry) % 2 ? ksync_moves_go(moves, NULL, next, size) : KSYNC_OK;
}

/* The warning is the start of the input, which need not be text. */
static void warn_and_verify(const ksync_system *system, const ksync_options *options, table t) {
    const char text[] = {(char)byte_at(&t, 0), (char)byte_at(&t, 1), (char)byte_at(&t, 2), 0};
    ksync_system *warned = NULL;
    ksync_result *result = NULL;
    char *report = NULL;
    ksync_verdict verdict = KSYNC_VERDICT_UNKNOWN;
    ksync_status status = ksync_system_with_warning(system, text + 1, *t.at, text, &warned);
    EXPECT(status ? status == KSYNC_ERROR_INVALID_ARGUMENT && !warned : !!warned);
    EXPECT(!ksync_verify(warned ? warned : system, options, &result, NULL) &&
           !ksync_result_report(result, KSYNC_STYLE_JSON, &report) &&
           !ksync_result_verdict(result, &verdict));
    count_input(verdict != KSYNC_VERDICT_UNKNOWN);
    ksync_string_free(report);
    ksync_result_free(result);
    ksync_system_free(warned);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    table tables[] = {{data, size / 2}, {data + size / 2, size / 2}};
    ksync_builder *builder = NULL;
    ksync_system *system = NULL;
    ksync_error *error = NULL;
    if (size < 2)
        return 0;
    ksync_options *options = limited_options(EFFORT, MEMORY);
    EXPECT(!ksync_builder_new(&builder) && !ksync_options_set_unfold_limit(options, MOST_STEPS));
    for (int i = 0; i < 2; i++)
        EXPECT(!ksync_builder_add_program(builder, i ? "q" : "p", (uint8_t[2]){0}, 2, step, receive,
                                          NULL, &tables[i], NULL));
    ksync_status status = ksync_builder_unfold(builder, options, &system, &error);
    if (status)
        EXPECT(!system && *ksync_error_message(error));
    else
        warn_and_verify(system, options, tables[0]);
    ksync_error_free(error);
    ksync_system_free(system);
    ksync_options_free(options);
    ksync_builder_free(builder);
    return 0;
}
