/* What the library asks of the machine that it runs on. */
#ifndef KS_HOST_H
#define KS_HOST_H

#include <stdint.h>

double ksync__host_seconds(void);
uint32_t ksync__host_processors(void);

/* The least of the physical memory, the control group's limit and the process's own limits. */
uint64_t ksync__host_memory(void);

#endif
