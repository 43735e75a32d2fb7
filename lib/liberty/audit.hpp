// Lists the Liberty attributes and groups that the readers do not apply, so that none is ignored
// silently.
#pragma once

#include "liberty/syntax.hpp"

#include <set>

namespace flmagen::liberty {

/// The attribute for the library's wire-load model. Ignoring it does not matter when the wire loads
/// come from another source.
inline constexpr std::string_view wire_load_attribute = "default_wire_load";
/// flmagen's own attributes, which preserve a cell's `hold_ps` and `ignored` in the Liberty files
/// that it writes.
inline constexpr std::string_view hold_attribute = "flmagen_hold";
inline constexpr std::string_view ignored_attribute = "flmagen_ignored";

std::set<std::string> unheeded_in_header(const Statement& library,
                                         const std::set<std::string_view>& user_defined);
/// Searches the cell's nested groups too, at any depth.
std::set<std::string> unheeded_in_cell(const Statement& cell,
                                       const std::set<std::string_view>& user_defined);

} // namespace flmagen::liberty
