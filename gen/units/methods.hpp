// The parameters that choose how an exp or a log is computed, alone or inside another unit.
#pragma once

#include "flma/table_derive.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

/// In the order of --method's choices.
enum class Method { shift_add, table, automatic };

Flag method_parameter();
Flag base_parameter();
/// Base 2 implies the table method.
Method read_method(const Parameters& given);

/// `prefix` goes before each name, and `whose` after its help.
std::vector<Flag> table_parameters(const std::string& prefix, const std::string& whose);
/// All but the function and its widths.
flma::TableWishes table_wishes(const Parameters& given, const std::string& prefix);
void report_tables(const flma::TableShape& shape, const std::string& prefix, Unit& unit);

/// Refuses the parameters, with this prefix, that the method would ignore. `auto` takes none.
void forbid_other_methods(const Parameters& given, Method method, const std::string& prefix);

/// The arguments that make the same unit again.
Arguments arguments_of(const Unit& unit);

} // namespace flmagen
