/* Asks whether a word is prime, what its P-graph is, and whether a system reaches it. */
#include <libksync.h>
#include <stdio.h>
#include <string.h>

int main(void) {
    static const char model[] = "p: q!ping; q?pong; end  q: p!pong; p?ping; end";
    ksync_exchange *word = NULL;
    ksync_pgraph *pgraph = NULL;
    ksync_system *system = NULL;
    ksync_result *result = NULL;
    ksync_bool prime = 0;
    ksync_verdict reachable = KSYNC_VERDICT_UNKNOWN;
    char *abstraction = NULL;

    ksync_status status = ksync_exchange_new(&word);
    if (!status)
        status = ksync_exchange_append(word, "p", "q", "ping", 1);
    if (!status)
        status = ksync_exchange_append(word, "q", "p", "pong", 1);
    if (!status)
        status = ksync_is_prime(word, &prime);
    if (!status)
        status = ksync_pgraph_of_exchange(word, &pgraph);
    if (!status)
        status = ksync_pgraph_to_text(pgraph, &abstraction);
    if (!status)
        status = ksync_system_parse(model, strlen(model), KSYNC_FORMAT_TYPES, &system, NULL);
    if (!status)
        status = ksync_is_reachable(system, word, NULL, &result, NULL);
    if (!status)
        status = ksync_result_verdict(result, &reachable);
    if (!status)
        printf("prime: %d, P-graph: %s, reachable: %s\n", prime, abstraction,
               ksync_verdict_name(reachable));

    ksync_string_free(abstraction);
    ksync_result_free(result);
    ksync_system_free(system);
    ksync_pgraph_free(pgraph);
    ksync_exchange_free(word);
    return status;
}
