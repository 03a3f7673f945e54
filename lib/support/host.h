/* What the library asks of the machine that it runs on. */
#ifndef KS_HOST_H
#define KS_HOST_H

#include <stddef.h>
#include <stdint.h>

double ksync__host_seconds(void);

/* The processors that this process may run on. */
uint32_t ksync__host_processors(void);

/* The process's limit on its address space, or UINT64_MAX. */
uint64_t ksync__host_address_space(void);

/* The least of the physical memory, the control group's limit and the process's own limits. */
uint64_t ksync__host_memory(void);

/* Lowers `limit` to those of the control groups that `groups`, as /proc/self/cgroup, lists. */
uint64_t ksync__control_group_memory(const char *mount, const char *groups, uint64_t limit);

/* Asks for large pages under a large block, where there are any: small ones cost a fault each. */
void ksync__host_favour_block(void *block, size_t size);

/* Hands freed memory back to the system, where the allocator would else keep it. */
void ksync__host_trim(void);

#endif
