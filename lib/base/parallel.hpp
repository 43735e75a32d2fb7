// Runs independent tasks on several threads.
#pragma once

#include <cstddef>
#include <functional>

namespace flmagen {

/// The number of cores that this process may use.
int available_cores();

/// Calls task(index, worker) for each index below count, with worker below jobs. If tasks throw,
/// the exception of the lowest index is rethrown, so that the outcome does not depend on jobs.
void parallel_for(std::size_t count, int jobs,
                  const std::function<void(std::size_t index, int worker)>& task);

} // namespace flmagen
