// Timing for the benchmarks.
#pragma once

#include "flows/system/process.hpp"

#include <functional>

namespace flmagen {

/// The shortest time of several runs, which is the one that other processes disturbed least.
double seconds_of(const std::function<void()>& work, int runs = 1);

/// Runs flmagen itself, for its time and peak memory. Throws RunError if that fails.
Completion run_self(const std::vector<std::string>& arguments);

inline double peak_megabytes(const Completion& run) {
    return static_cast<double>(run.peak_kib) / 1024;
}

} // namespace flmagen
