// Runs a few different tasks at once.
#pragma once

#include "base/parallel.hpp"

#include <array>

namespace flmagen {

/// With one job the tasks run in order. If several throw, the earliest task's exception is
/// rethrown.
template <class... Tasks>
void side_by_side(int jobs, const Tasks&... tasks) {
    const std::array<std::function<void()>, sizeof...(Tasks)> all = {tasks...};
    parallel_for(all.size(), jobs, [&](std::size_t index, int) { all[index](); });
}

} // namespace flmagen
