/* The paper's route to the degree: the longest word that is reachable and prime. */
#include <libksync.h>
#include <stdio.h>
#include <string.h>

/* Prints a word, and the buffer state that it leaves. */
static ksync_status show(const ksync_exchange *word) {
    ksync_buffer_state *empty = NULL;
    ksync_buffer_state *after = NULL;
    char *letters = NULL;
    char *sets = NULL;
    ksync_status status = ksync_buffer_state_new(&empty);
    if (!status)
        status = ksync_buffer_state_after(empty, word, &after);
    if (!status)
        status = ksync_exchange_to_text(word, &letters);
    if (!status)
        status = ksync_buffer_state_to_text(after, &sets);
    if (!status)
        printf("%s leaves %s\n", letters, sets);
    ksync_string_free(letters);
    ksync_string_free(sets);
    ksync_buffer_state_free(after);
    ksync_buffer_state_free(empty);
    return status;
}

int main(void) {
    static const char model[] = "p: q!a; q!c; q?b; end  q: p!b; p?a; end";
    ksync_system *system = NULL;
    ksync_automaton *primes = NULL;
    ksync_enumerator *words = NULL;
    ksync_exchange *word = NULL;
    uint32_t degree = 0;

    ksync_status status =
        ksync_system_parse(model, strlen(model), KSYNC_FORMAT_TYPES, &system, NULL);
    if (!status)
        status = ksync_automaton_reachable_prime(system, NULL, &primes);
    if (!status)
        status = ksync_automaton_enumerate(primes, &words);
    if (!status)
        status = ksync_enumerator_next(words, &word);
    while (word) {
        status = show(word);
        ksync_exchange_free(word);
        word = NULL;
        if (!status)
            status = ksync_enumerator_next(words, &word);
    }
    if (!status)
        status = ksync_automaton_longest_word(primes, &word);
    if (!status)
        status = ksync_exchange_length(word, &degree);
    printf("degree %u\n", degree);

    ksync_exchange_free(word);
    ksync_enumerator_free(words);
    ksync_automaton_free(primes);
    ksync_system_free(system);
    return status;
}
