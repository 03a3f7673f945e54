#include "automata/roster.h"

bool ks_roster_add(ks_roster *roster, const ks_intern *names) {
    for (uint32_t i = 0; i < ks_intern_count(names); i++) {
        const char *name = ks_name(names, i);
        if (ks_roster_find(roster, name) != KSYNC_NONE)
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

uint32_t ks_roster_find(const ks_roster *roster, const char *name) {
    for (uint32_t i = 0; i < roster->count; i++)
        if (strcmp(roster->names[i], name) == 0)
            return i;
    return KSYNC_NONE;
}

ks_letter ks_roster_letter(const ks_roster *roster, const ksync_exchange *word, size_t position) {
    ks_letter letter = word->letters.at[position];
    letter.label.sender =
        ks_roster_find(roster, ks_name(&word->names.processes, letter.label.sender));
    letter.label.receiver =
        ks_roster_find(roster, ks_name(&word->names.processes, letter.label.receiver));
    return letter;
}

void ks_roster_write(const ks_roster *roster, ks_mask set, ks_text *text) {
    ks_text_add_char(text, '{');
    KS_EACH_BIT (p, set)
        ks_text_format(text, "%s%s", p == ks_lowest(set) ? "" : ",", roster->names[p]);
    ks_text_add_char(text, '}');
}
