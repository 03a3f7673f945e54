#include "write/report/remarks.h"

void ksync__store_notes(ks_page *page, const ks_intern *notes) {
    ksync__json_open(page, "notes", '[');
    for (uint32_t i = 0; i < ks_intern_count(notes); i++)
        ksync__json_string(page, NULL, ks_name(notes, i));
    ksync__json_close(page, ']');
}

void ksync__store_warnings(ks_page *page, const ks_warnings *warnings, const ks_intern *files) {
    const char *file = NULL;
    const char *message = NULL;
    for (uint32_t i = 0, line = 0;
         ksync__give_warning(warnings, files, i, &file, &line, &message) == KSYNC_OK; i++) {
        ksync__json_open(page, NULL, '{');
        ksync__json_string(page, "file", file);
        ks_json_number_if(page, "line", line, line);
        ksync__json_string(page, "message", message);
        ksync__json_close(page, '}');
    }
}
