#include "flows/studies/stopwatch.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <malloc.h>

#include <algorithm>
#include <chrono>
#include <fstream>

namespace flmagen {

double seconds_of(const std::function<void()>& work, int runs) {
    double least = 1e300;
    for (int run = 0; run < runs; ++run) {
        const auto start = std::chrono::steady_clock::now();
        work();
        least = std::min(
            least, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    return least;
}

Completion run_self(const std::vector<std::string>& arguments) {
    // A child process inherits its parent's peak memory, so the peak is first reset to the current
    // use.
    constexpr int reset_peak_memory = 5;
    malloc_trim(0);
    std::ofstream("/proc/self/clear_refs") << reset_peak_memory;
    Completion run =
        run_program({.program = own_program(), .arguments = arguments, .capture_errors = false});
    const std::vector<std::string> said = split(run.errors, "\n");
    if (!run.succeeded())
        throw RunError("flmagen {} failed, saying {}", join(arguments, " "),
                       quote(said.empty() ? "" : said.back()));
    return run;
}

} // namespace flmagen
