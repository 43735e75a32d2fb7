// The efforts that a user can ask for.
#pragma once

namespace flmagen::optimize {

enum class Effort { quick, high, max };

} // namespace flmagen::optimize
