// A unit's operands as the user gives them, and `flmagen eval`.
#pragma once

#include "flows/measure/vectors.hpp"
#include "flows/system/console.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

/// Refuses operands that the model does. A dot unit's operations are whole vectors, which end where
/// the file's column `last` says, or else after every N terms, and in any case at the final one.
std::vector<Values> read_operations(const Unit& unit, const TextStream& stream, Console& console);

/// The same from the command line: one operation after another, or for a dot unit a, b, a, b.
std::vector<Values> parse_operations(const Unit& unit, const std::vector<std::string>& words);

/// A line for each operation.
std::string evaluate(const Unit& unit, const std::vector<Values>& operations);

} // namespace flmagen
