// A tiny job for each outside program, which shows more than its version does.
#pragma once

#include "flows/tools/tool.hpp"

namespace flmagen {

/// Throws RunError if the program fails the job, or gets it wrong. False if there is no job that
/// stays on this machine.
bool try_on_tiny_job(const Tool& tool);

} // namespace flmagen
