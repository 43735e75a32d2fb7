// `flmagen eval`: the model's results, a line for each operation.
#pragma once

#include "flows/unit/operations.hpp"

namespace flmagen {

enum class Notation { text, json };

void print_results(const Unit& unit, const Operations& operations, Notation notation);

/// Input from a pipe or a terminal is answered line by line, so that another program can use
/// flmagen as a coprocess.
void answer_standard_input(const Unit& unit, Notation notation, Console& console);

} // namespace flmagen
