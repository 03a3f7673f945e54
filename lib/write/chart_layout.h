/* Where the parts of a chart go in a picture. Distances are whole pixels, safe from locales. */
#ifndef KS_CHART_LAYOUT_H
#define KS_CHART_LAYOUT_H

#include "chart/degree.h"

enum {
    KS_ROW_HEIGHT = 24,
    KS_LABEL_INDENT = 10,
    KS_HEADER_HEIGHT = 44,
    KS_BOX_PADDING = 10
};
enum {
    KS_LEFT,
    KS_RIGHT
};

typedef struct {
    uint64_t x;        /* 0 for a process that is not drawn */
    uint64_t room[2];  /* what its labels need on its left and on its right */
    uint64_t clear[2]; /* how far off the labels of its neighbours end */
    uint32_t column;
    uint64_t last_y;
    const ks_ending *ending; /* or NULL */
} ks_lifeline;

typedef struct {
    ks_cut cut;                   /* empty for a story, as are the bands */
    ks_graph bands;               /* from each factor to its events */
    KS_VECTOR(ks_lifeline) lines; /* by process */
    ks_words y;                   /* by event */
    ks_words rows; /* by step of a story, and then for the sends that wait for room */
    ks_words tops; /* by factor, and then the bottom of the last one */
    uint64_t width;
} ks_chart_layout;

bool ksync__lay_out_chart(const ksync_msc *msc, ks_chart_layout *layout);
void ksync__chart_layout_release(ks_chart_layout *layout);

/* The width of text in the picture's monospace font. */
uint64_t ksync__text_width(const char *text);

/* Follows the label of a send that waits for room. */
#define KS_FULL " (full)"

/* The words to the right of a step of a model, or NULL. Others have no need of any. */
const char *ksync__label_of_step(const ks_story *story, size_t index);

/* Of an arrow that gets nowhere. */
uint64_t ksync__stub_length(const char *label);

#endif
