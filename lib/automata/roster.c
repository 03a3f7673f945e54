#include "automata/roster.h"

bool ksync__roster_add(ks_roster *roster, const ks_intern *names) {
    for (uint32_t i = 0; i < ks_intern_count(names); i++) {
        const char *name = ks_name(names, i);
        if (ksync__roster_find(roster, name) != KSYNC_NONE)
            continue;
        if (roster->count == KS_MASK_BITS)
            return false;
        uint32_t place = roster->count++;
        for (; place && strcmp(roster->names[place - 1], name) > 0; place--)
            roster->names[place] = roster->names[place - 1];
        roster->names[place] = name;
    }
    return true;
}

uint32_t ksync__roster_find(const ks_roster *roster, const char *name) {
    for (uint32_t i = 0; i < roster->count; i++)
        if (strcmp(roster->names[i], name) == 0)
            return i;
    return KSYNC_NONE;
}

ks_letter ksync__roster_letter(const ks_roster *roster, const ksync_exchange *word,
                               size_t position) {
    ks_letter letter = word->letters.at[position];
    letter.label.sender =
        ksync__roster_find(roster, ks_name(&word->names.processes, letter.label.sender));
    letter.label.receiver =
        ksync__roster_find(roster, ks_name(&word->names.processes, letter.label.receiver));
    return letter;
}

void ksync__roster_write(const ks_roster *roster, ks_mask set, ks_text *text) {
    ksync__text_add_char(text, '{');
    KS_EACH_BIT (p, set)
        ksync__text_format(text, "%s%s", p == ks_lowest(set) ? "" : ",", roster->names[p]);
    ksync__text_add_char(text, '}');
}
