#include "base/parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace flmagen {

int available_cores() {
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
    return static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
}

void parallel_for(std::size_t count, int jobs, const std::function<void(std::size_t, int)>& task) {
    std::atomic<std::size_t> next = 0;
    std::mutex mutex;
    std::exception_ptr failure;
    std::size_t failed_index = count;
    const auto work = [&](int worker) {
        for (std::size_t index = next++; index < count; index = next++) {
            try {
                task(index, worker);
            } catch (...) {
                next = count;
                const std::lock_guard lock(mutex);
                if (index < failed_index) failure = std::current_exception();
                failed_index = std::min(failed_index, index);
            }
        }
    };
    {
        std::vector<std::jthread> threads;
        for (int worker = 1; worker < jobs && static_cast<std::size_t>(worker) < count; ++worker)
            threads.emplace_back(work, worker);
        work(0);
    }
    if (failure) std::rethrow_exception(failure);
}

} // namespace flmagen
