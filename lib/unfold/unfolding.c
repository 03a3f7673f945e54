#include "unfold/unfolding.h"

#include "support/utf8.h"

enum {
    BYTES_PER_STEP = 16
};

uint32_t ksync__find_state(ks_unfolding *unfolding, ks_unfolded *machine, ks_slice key,
                           ks_unfolded_state state) {
    uint32_t index = ksync__intern_add(unfolding->budget, &machine->keys, key);
    if (index != machine->states.count)
        return index;
    unfolding->work += key.size / BYTES_PER_STEP;
    return KS_PUSH(unfolding->budget, &machine->states, state) ? index : KSYNC_NONE;
}

uint32_t ksync__note_letter(ks_unfolding *unfolding, uint32_t sender, const ks_transition *send) {
    uint32_t index = unfolding->machine_of.at[send->peer];
    uint32_t known = unfolding->letters.count;
    uint32_t letter = ksync__table_add(unfolding->budget, &unfolding->letters,
                                       (uint64_t[]){ks_pair(send->peer, sender), send->message});
    if (letter != known || index == KSYNC_NONE || !unfolding->machines.at[index].program->receive)
        return letter;
    return KS_PUSH(unfolding->budget, &unfolding->machines.at[index].letters, letter) &&
                   KS_PUSH(unfolding->budget, &unfolding->unheard, index)
               ? letter
               : KSYNC_NONE;
}

bool ksync__unfolding_start(ks_unfolding *unfolding) {
    const ksync_builder *builder = unfolding->builder;
    ks_budget *budget = unfolding->budget;
    unfolding->letters.width = unfolding->meetings.width = 2;
    bool ok =
        KS_FILL(budget, &unfolding->machines, builder->programs.count, 0) &&
        KS_FILL(budget, &unfolding->machine_of, builder->draft.processes.count, KS_NONE_BYTE) &&
        ksync__intern_add_all(budget, &unfolding->messages, &builder->draft.messages);
    for (uint32_t i = 0; ok && i < builder->programs.count; i++) {
        const ks_program *program = unfolding->machines.at[i].program = &builder->programs.at[i];
        unfolding->machine_of.at[program->process] = i;
        ok = ksync__find_state(unfolding, &unfolding->machines.at[i],
                               KS_SLICE_OF_VECTOR(&program->initial),
                               (ks_unfolded_state){KS_SURE, KSYNC_NONE}) != KSYNC_NONE;
    }
    for (uint32_t p = 0; ok && p < builder->draft.processes.count; p++) {
        const ks_process *process = &builder->draft.processes.at[p];
        for (size_t i = 0; ok && i < process->transitions.count; i++)
            ok = process->transitions.at[i].action != KSYNC_ACTION_SEND ||
                 ksync__note_letter(unfolding, p, &process->transitions.at[i]) != KSYNC_NONE;
    }
    return ok;
}

void ksync__spell_state(const ks_unfolded *machine, uint32_t state, ks_text *text) {
    const ks_program *program = machine->program;
    ks_slice key = ks_intern_slice(&machine->keys, state);
    const char *name = program->spell ? program->spell(program->data, key.at, key.size) : NULL;
    if (name && *name)
        ksync__add_printable(text, name);
    else
        ksync__text_format(text, "%u", state);
}

bool ksync__blame_line(ks_unfolding *unfolding, ksync_status status,
                       const ks_transition *transition) {
    if (transition && transition->import)
        ksync__place_error(unfolding->error, ks_name(&unfolding->files, transition->import - 1),
                           transition->line, 0);
    return ks_give_up(unfolding->budget, status);
}
