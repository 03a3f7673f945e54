/* Witnesses, as text and as JSON. */
#ifndef KS_WRITE_REPORT_EXECUTION_H
#define KS_WRITE_REPORT_EXECUTION_H

#include "chart/msc.h"
#include "write/report/page.h"

/* Lists its steps and how it ends, or without a story its events. */
void ksync__list_execution(ks_page *page, const ksync_msc *execution);

void ksync__list_steps(ks_page *page, const ksync_msc *msc);

/* Whether that list has a message marked as never received. */
bool ksync__marks_unread_mail(const ksync_msc *execution);

void ksync__store_events(ks_page *page, const char *key, const ksync_msc *execution);

/* Stores it as "witness", and as "steps" if it has a story. It may be NULL. */
void ksync__store_execution(ks_page *page, const ksync_msc *execution);

#endif
