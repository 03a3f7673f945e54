/* The public ways to get a report. */
#include "write/report/execution.h"
#include "write/report/reports.h"

static bool is_style(ksync_style style) {
    return style == KSYNC_STYLE_TEXT || style == KSYNC_STYLE_JSON;
}

static ksync_status report(const ksync_result *result, ksync_style style, ks_page page,
                           char **text) {
    (style == KSYNC_STYLE_JSON ? ksync__report_as_json : ksync__report_as_text)(&page, result);
    return ksync__finish_page(&page, text);
}

ksync_status ksync_result_report(const ksync_result *result, ksync_style style, char **text) {
    KS_GIVE(text, NULL);
    KS_REQUIRE(result && is_style(style) && text);
    return report(result, style, (ks_page){0}, text);
}

ksync_status ksync_result_stream_report(const ksync_result *result, ksync_style style,
                                        ksync_sink sink, void *data) {
    KS_REQUIRE(result && is_style(style) && sink);
    return report(result, style, (ks_page){.sink = sink, .data = data}, NULL);
}

ksync_status ksync_msc_report(const ksync_msc *msc, ksync_style style, char **text) {
    KS_GIVE(text, NULL);
    KS_REQUIRE(msc && is_style(style) && text);
    ks_page page = {0};
    if (style == KSYNC_STYLE_JSON)
        ksync__store_events(&page, NULL, msc);
    else
        ksync__list_execution(&page, msc);
    return ksync__finish_page(&page, text);
}
