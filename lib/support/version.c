#include <libksync.h>

#define SPELL(number) #number
#define DOTTED(major, minor, patch) SPELL(major) "." SPELL(minor) "." SPELL(patch)

const char *ksync_version(void) {
    return DOTTED(KSYNC_VERSION_MAJOR, KSYNC_VERSION_MINOR, KSYNC_VERSION_PATCH);
}

uint32_t ksync_version_number(void) {
    return KSYNC_VERSION_MAJOR * 10000 + KSYNC_VERSION_MINOR * 100 + KSYNC_VERSION_PATCH;
}
