/* Where the parts of a chart go in a picture. Distances are whole pixels, safe from locales. */
#ifndef KS_CHART_LAYOUT_H
#define KS_CHART_LAYOUT_H

#include "chart/degree.h"

typedef long long ks_pixels;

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
    ks_pixels x;        /* 0 for a process that is not drawn */
    ks_pixels room[2];  /* what its labels need on its left and on its right */
    ks_pixels clear[2]; /* how far off the labels of its neighbours end */
    uint32_t column;
    ks_pixels last_y;
    const ks_ending *ending; /* or NULL */
} ks_lifeline;

typedef struct {
    ks_cut cut;                   /* empty for a story, as are the bands */
    ks_graph bands;               /* from each factor to its events */
    KS_VECTOR(ks_lifeline) lines; /* by process */
    KS_VECTOR(ks_pixels) y;       /* by event */
    KS_VECTOR(ks_pixels) rows; /* by step of a story, and then for the sends that wait for room */
    KS_VECTOR(ks_pixels) tops; /* by factor, and then the bottom of the last one */
    ks_pixels width;
} ks_chart_layout;

bool ksync__lay_out_chart(const ksync_msc *msc, ks_chart_layout *layout);
void ksync__chart_layout_release(ks_chart_layout *layout);

/* The width of text in the picture's monospace font. */
ks_pixels ksync__text_width(const char *text);

/* Follows the label of a send that waits for room. */
#define KS_FULL " (full)"

/* The words to the right of a step of a model, or NULL. Others have no need of any. */
const char *ksync__label_of_step(const ks_story *story, size_t index);

/* Of an arrow that gets nowhere. */
ks_pixels ksync__stub_length(const char *label);

#endif
