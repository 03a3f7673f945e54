/* Verifies a model whose handlers and predicates read their calls from the input, misuse and all.
 */
#include "searches.h"

enum {
    ACTORS = 3,
    HEADER_BYTES = 8,
    MOST_CALLS = 6,
    EFFORT = 50000,
    MOST_NODES = 500,
    MOST_STEPS = 2000
};

typedef struct {
    const uint8_t *at;
    size_t size;
} table;

static uint8_t byte_at(const table *t, size_t index) {
    return t->at[index % t->size];
}

/* The rarest calls are wrong ones. A state is a place and a counter, which some calls raise. */
static void call(ksync_turn *turn, const uint8_t *state, uint8_t what, uint8_t with) {
    uint8_t next[] = {with % 4, (uint8_t)(state[1] + (with >= 240))};
    uint8_t message = with / 4 % 3;
    if (what < 64)
        ksync_turn_become(turn, next, sizeof next,
                          what == 63 ? with : (what & 1) | (what > 56) << 1);
    else if (what < 128)
        ksync_turn_send(turn, what == 127 ? with : with % ACTORS, &message, with < 250,
                        what < 112 ? 0 : what % 16);
    else if (what < 144)
        ksync_turn_announce(turn, what == 143 ? NULL : &message, 1);
    else if (what < 152)
        ksync_turn_watch(turn, what == 151 ? with : with % ACTORS);
    else if (what < 168)
        (what % 2 ? ksync_turn_defer : ksync_turn_stash)(turn);
    else if (what < 170)
        (what % 2 ? ksync_turn_fail : ksync_turn_refuse)(turn, (char[]){(char)with, 0});
    else if (what < 174)
        ksync_turn_source(turn, what % 2 ? NULL : (char[]){(char)with, 0}, with);
    else if (what < 176)
        ksync_turn_poll(turn, (uint64_t)1 << with % 64);
}

static ksync_status handle(void *data, uint32_t self, const void *state, uint64_t size,
                           ksync_cause cause, uint32_t source, const void *message,
                           uint64_t message_size, ksync_turn *turn) {
    size_t entry = (size_t)self * 4 + *(const uint8_t *)state;
    EXPECT(size == 2);
    entry = entry * 7 + (size_t)cause + (cause == KSYNC_CAUSE_ACTION ? source : 0);
    entry = HEADER_BYTES + 5 * (entry * 3 + (message_size ? *(const uint8_t *)message : 0));
    size_t calls = byte_at(data, entry) % (cause < KSYNC_CAUSE_RESTART ? MOST_CALLS : 2);
    for (size_t i = 0; i < calls; i++)
        call(turn, state,
             byte_at(data, entry + 2 * i + 1) % (cause < KSYNC_CAUSE_RESTART ? 256 : 66),
             byte_at(data, entry + 2 * i + 2));
    return KSYNC_OK;
}

static ksync_status decide(void *data, ksync_world *world, ksync_bool *holds) {
    uint8_t what = *(const uint8_t *)data;
    uint32_t actor = what == UINT8_MAX ? ACTORS : what / 4 % ACTORS;
    uint32_t count = 0;
    uint64_t size = 0;
    const void *state = NULL;
    if (what % 4 == 0 && !ksync_world_mail_count(world, &count))
        *holds = count < what / 32;
    else if (what % 4 == 1)
        ksync_world_is_crashed(world, actor, holds);
    else if (!ksync_world_state(world, actor, &state, &size))
        *holds = *(const uint8_t *)state != what / 64;
    return KSYNC_OK;
}

static const char *describe(void *data, ksync_subject subject, uint32_t owner, const void *bytes,
                            uint64_t size) {
    static char name[4];
    size_t entry = (size_t)subject + owner + (size ? *(const uint8_t *)bytes : 0);
    for (size_t i = 0; i + 1 < sizeof name; i++)
        name[i] = (char)byte_at(data, HEADER_BYTES + entry + i);
    return *name == '0' ? NULL : name;
}

static void build(ksync_model *model, table *t) {
    static const uint8_t first[2] = {0};
    const uint8_t *header = t->at;
    for (uint32_t i = 0; i < ACTORS; i++) {
        const char name[] = {(char)('a' + i), 0};
        EXPECT(!ksync_model_add_actor(model, name, first, 2, header[0] >> i & 1, handle, t, NULL));
        if (header[0] >> (ACTORS + i) & 1)
            EXPECT(!ksync_model_let_crash(model, i));
        if (header[1] >> 2 * i & 3)
            EXPECT(!ksync_model_add_action(model, i, "acts", (header[1] >> 2 * i & 3) - 1, NULL));
        if (header[2] >> i & 1)
            EXPECT(!ksync_model_add_property(model, name, (ksync_modality)i, decide,
                                             (void *)&header[3 + i], NULL));
    }
    if (header[2] & 8)
        EXPECT(!ksync_model_add_monitor(model, "m", first, 2, 0, handle, t, NULL));
    EXPECT(!ksync_model_set_network(model, header[6] % 8) &&
           !ksync_model_set_crashes(model, header[6] / 8 % 4, header[6] >> 5 & 1) &&
           !ksync_model_set_describer(model, describe, t));
}

static void write_all(const ksync_result *result) {
    const ksync_msc *witness = NULL;
    char *texts[4] = {NULL};
    ksync_verdict verdict = KSYNC_VERDICT_UNKNOWN;
    EXPECT(!ksync_result_verdict(result, &verdict));
    count_input(verdict != KSYNC_VERDICT_UNKNOWN);
    EXPECT(!ksync_result_report(result, KSYNC_STYLE_TEXT, &texts[0]) &&
           !ksync_result_report(result, KSYNC_STYLE_JSON, &texts[1]));
    if (!ksync_result_fault(result, 0, NULL, NULL, &witness))
        EXPECT(!ksync_msc_to_mermaid(witness, NULL, &texts[2]) &&
               !ksync_msc_to_svg(witness, &texts[3]));
    for (int i = 0; i < 4; i++)
        ksync_string_free(texts[i]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    table t = {data, size};
    ksync_model *model = NULL;
    ksync_options *options = NULL;
    ksync_result *result = NULL;
    ksync_error *error = NULL;
    if (size < HEADER_BYTES)
        return 0;
    EXPECT(!ksync_model_new(&model) && !ksync_options_new(&options) &&
           !ksync_options_set_node_limit(options, MOST_NODES) &&
           !ksync_options_set_unfold_limit(options, MOST_STEPS) &&
           !ksync_options_set_memory_limit(options, 1 << 26) &&
           !ksync_options_set_queues(options, data[7] & 1) &&
           !ksync_options_set_fairness(options, data[7] >> 1 & 1) &&
           !ksync_options_set_allow_unread(options, data[7] >> 2 & 1) &&
           !ksync_options_set_queue_limit(options, data[7] >> 3 & 3));
    options->effort = EFFORT;
    build(model, &t);
    if (ksync_verify_model(model, options, &result, &error))
        EXPECT(!result && *ksync_error_message(error));
    else
        write_all(result);
    ksync_error_free(error);
    ksync_result_free(result);
    ksync_options_free(options);
    ksync_model_free(model);
    return 0;
}
