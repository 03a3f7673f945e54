#include "read/file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "read/decode.h"

enum {
    READ_SIZE = 1 << 16,
    POLL_MILLISECONDS = 20
};

/* With _GNU_SOURCE, strerror_r() returns the text, and need not touch the buffer. */
static const char *returned_text(const char *returned, const char *buffer) {
    (void)buffer;
    return returned;
}

static const char *buffered_text(int failure, const char *buffer) {
    return failure ? "unknown cause" : buffer;
}

static ksync_status describe_errno(ksync_error **error) {
    char buffer[128] = "";
    return KS_FAIL(error, KSYNC_ERROR_IO, "cannot read the file: %s",
                   _Generic(strerror_r(0, buffer, 1), int
                            : buffered_text, default
                            : returned_text)(strerror_r(errno, buffer, sizeof buffer), buffer));
}

static ksync_status read_all(int file, ks_text *contents, ksync_error **error) {
    struct stat about;
    ksync_status status = fstat(file, &about)
                              ? describe_errno(error)
                              : ksync__check_input_size((uint64_t)about.st_size, error);
    while (status == KSYNC_OK) {
        if (!ksync__budget_poll(contents->budget) ||
            !KS_RESERVE(contents->budget, &contents->bytes, contents->bytes.count + READ_SIZE))
            return ks_outcome(contents->budget, false);
        if (!S_ISREG(about.st_mode) &&
            poll(&(struct pollfd){file, POLLIN}, 1, POLL_MILLISECONDS) < 1)
            continue;
        ssize_t size = read(file, contents->bytes.at + contents->bytes.count, READ_SIZE);
        if (size == 0)
            break;
        if (size < 0 && errno != EINTR && errno != EAGAIN)
            return describe_errno(error);
        contents->bytes.count += size > 0 ? (size_t)size : 0;
        status = ksync__check_input_size(contents->bytes.count, error);
    }
    return status;
}

ksync_status ksync__load_file(const char *path, ks_text *contents, ksync_error **error) {
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return describe_errno(error);
    ksync_status status = read_all(file, contents, error);
    (void)close(file);
    return status;
}
