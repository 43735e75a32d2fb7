// A smoke test for each external program, since a program may print its version and still not work.
#pragma once

#include "flows/tools/tool.hpp"

namespace flmagen {

/// Throws RunError if the program fails the job or gives a wrong result. Returns false if the
/// program has no job that can run locally.
bool try_on_tiny_job(const Tool& tool);

} // namespace flmagen
