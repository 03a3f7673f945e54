#include "support/models.h"

enum {
    NAME_SIZE = 16,
    ANY = -1
};

static ksync_builder *with_processes(int count) {
    ksync_builder *builder = NULL;
    char name[NAME_SIZE];
    OK(ksync_builder_new(&builder));
    for (int p = 0; p < count; p++) {
        (void)snprintf(name, sizeof name, "%d", p);
        OK(ksync_builder_add_process(builder, name, "0", NULL));
    }
    return builder;
}

/* Adds step `step` of a loop of `length` steps. */
static void add_step(ksync_builder *builder, int process, int step, int length, bool sends,
                     int peer) {
    char names[4][NAME_SIZE];
    const int numbers[] = {process, step, peer, (step + 1) % length};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        (void)snprintf(names[i], NAME_SIZE, "%d", numbers[i]);
    OK((sends ? ksync_builder_add_send : ksync_builder_add_receive)(
        builder, names[0], names[1], peer == ANY ? NULL : names[2], "m", names[3], NULL));
}

static ksync_system *finish(ksync_builder *builder) {
    ksync_system *system = NULL;
    OK(ksync_builder_build(builder, &system, NULL));
    ksync_builder_free(builder);
    return system;
}

ksync_system *ring_model(int size, int rings) {
    ksync_builder *builder = with_processes(size * rings);
    for (int p = 0; p < size * rings; p++) {
        add_step(builder, p, 0, 2, true, p - p % size + (p + 1) % size);
        add_step(builder, p, 1, 2, false, ANY);
    }
    return finish(builder);
}

ksync_system *burst_model(int size) {
    ksync_builder *builder = with_processes(2);
    for (int i = 0; i < 4 * size; i++)
        add_step(builder, i % 2, i / 2, 2 * size, i / 2 < size, 1 - i % 2);
    return finish(builder);
}

ksync_system *all_to_all_model(int size) {
    ksync_builder *builder = with_processes(size);
    for (int p = 0; p < size; p++)
        for (int i = 0; i < 2 * (size - 1); i++)
            add_step(builder, p, i, 2 * (size - 1), i < size - 1,
                     i < size - 1 ? (p + 1 + i) % size : ANY);
    return finish(builder);
}

ksync_system *poll_model(int size) {
    ksync_builder *builder = with_processes(size + 1);
    for (int p = 0; p < size; p++) {
        add_step(builder, size, p, 2 * size, true, p);
        add_step(builder, size, size + p, 2 * size, false, ANY);
        add_step(builder, p, 0, 2, false, size);
        add_step(builder, p, 1, 2, true, size);
    }
    return finish(builder);
}

ksync_system *roll_call_model(int size) {
    ksync_builder *builder = with_processes(size + 1);
    char names[2][NAME_SIZE];
    for (int p = 0; p < size; p++) {
        add_step(builder, size, p, 4 * size, true, p);
        add_step(builder, size, size + p, 4 * size, false, ANY);
        add_step(builder, size, 2 * size + 2 * p, 4 * size, true, p);
        add_step(builder, size, 2 * size + 2 * p + 1, 4 * size, false, p);
        add_step(builder, p, 0, 2, false, size);
        add_step(builder, p, 1, 2, true, size);
        (void)snprintf(names[0], NAME_SIZE, "%d", size);
        (void)snprintf(names[1], NAME_SIZE, "%d", size + p);
        OK(ksync_builder_add_silent(builder, names[0], names[1], names[1], NULL));
    }
    return finish(builder);
}

ksync_status gossip(void *size, uint32_t self, const void *state, uint64_t state_size,
                    __attribute__((unused)) ksync_cause cause,
                    __attribute__((unused)) uint32_t source, const void *message,
                    uint64_t message_size, ksync_turn *turn) {
    uint8_t heard = message_size ? *(const uint8_t *)message : (uint8_t)self;
    uint8_t next = (uint8_t)((2 * *(const uint8_t *)state + heard + 1) % 3);
    ksync_turn_send(turn, (self + 1 + next % 2) % *(const uint32_t *)size, &next, 1, 0);
    return ksync_turn_become(turn, &next, state_size, 0);
}

ksync_model *gossip_model(const uint32_t *size, ksync_handler handler) {
    ksync_model *model = NULL;
    OK(ksync_model_new(&model));
    for (uint32_t i = 0; i < *size; i++)
        OK(ksync_model_add_actor(model, (char[]){(char)('a' + i), 0}, "", 1, 0, handler,
                                 (void *)size, NULL));
    return model;
}
