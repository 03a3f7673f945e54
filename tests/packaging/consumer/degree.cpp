#include <iostream>
#include <libksync.h>
#include <memory>

int main(int argc, char **argv) {
    ksync_system *read = nullptr;
    ksync_result *found = nullptr;
    ksync_system_read_file(argv[argc - 1], KSYNC_FORMAT_DETECT, &read, nullptr);
    const std::unique_ptr<ksync_system, decltype(&ksync_system_free)> system(read,
                                                                             ksync_system_free);
    ksync_synchronizability_degree(system.get(), nullptr, &found, nullptr);
    const std::unique_ptr<ksync_result, decltype(&ksync_result_free)> result(found,
                                                                             ksync_result_free);
    ksync_verdict verdict = KSYNC_VERDICT_UNKNOWN;
    uint64_t degree = 0;
    if (ksync_result_verdict(result.get(), &verdict) != KSYNC_OK ||
        ksync_result_degree(result.get(), &degree) != KSYNC_OK)
        return 1;
    std::cout << ksync_verdict_name(verdict) << ' ' << degree << '\n';
}
