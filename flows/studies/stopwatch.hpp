// Timing for the benchmarks.
#pragma once

#include <algorithm>
#include <chrono>
#include <functional>

namespace flmagen {

/// The least of some runs, which is the one that other work disturbed least.
inline double seconds_of(const std::function<void()>& work, int runs = 1) {
    double least = 1e300;
    for (int run = 0; run < runs; ++run) {
        const auto start = std::chrono::steady_clock::now();
        work();
        least = std::min(
            least, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    return least;
}

} // namespace flmagen
