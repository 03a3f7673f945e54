/* A word must survive printing, and be prime exactly when its P-graph has one vertex. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    ksync_exchange *words[2] = {NULL};
    ksync_error *error = NULL;
    if (!was_read(ksync_exchange_parse((const char *)data, size, &words[0], &error), &error))
        return 0;
    char *texts[2] = {NULL};
    EXPECT(!ksync_exchange_to_text(words[0], &texts[0]) &&
           !ksync_exchange_parse(texts[0], strlen(texts[0]), &words[1], NULL));
    EXPECT(!ksync_exchange_to_text(words[1], &texts[1]) && strcmp(texts[0], texts[1]) == 0);
    ksync_pgraph *pgraph = NULL;
    ksync_bool prime = 0;
    uint32_t vertices = 0;
    if (ksync_pgraph_of_exchange(words[0], &pgraph) == KSYNC_OK)
        EXPECT(!ksync_is_prime(words[0], &prime) && !ksync_pgraph_vertex_count(pgraph, &vertices) &&
               prime == (vertices == 1));
    ksync_pgraph_free(pgraph);
    for (int i = 0; i < 2; i++) {
        ksync_string_free(texts[i]);
        ksync_exchange_free(words[i]);
    }
    return 0;
}
