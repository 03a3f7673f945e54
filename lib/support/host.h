/* What the library asks of the machine that it runs on. */
#ifndef KS_HOST_H
#define KS_HOST_H

#include <stdint.h>

double ks_host_seconds(void);
uint32_t ks_host_processors(void);

/* The least of the physical memory, the control group's limit and the process's own limits. */
uint64_t ks_host_memory(void);

#endif
