// Names what a library says that the readers do not apply, so that nothing is skipped in silence.
#pragma once

#include "liberty/syntax.hpp"

#include <set>

namespace flmagen::liberty {

/// The library's wire-load model, which has no bearing where the wires are known otherwise.
inline constexpr std::string_view wire_load_attribute = "default_wire_load";
/// These carry a cell's `hold_ps` and `ignored` through a file that flmagen writes.
inline constexpr std::string_view hold_attribute = "flmagen_hold";
inline constexpr std::string_view ignored_attribute = "flmagen_ignored";

std::set<std::string> unheeded_in_header(const Statement& library,
                                         const std::set<std::string_view>& user_defined);
/// At any depth.
std::set<std::string> unheeded_in_cell(const Statement& cell,
                                       const std::set<std::string_view>& user_defined);

} // namespace flmagen::liberty
