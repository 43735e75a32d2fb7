// The values of --effort.
#pragma once

namespace flmagen::optimize {

enum class Effort { quick, high, max };

} // namespace flmagen::optimize
