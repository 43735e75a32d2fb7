// Checks the table method's parameters, derives those that were left out, and tunes the tables.
#pragma once

#include "flma/table.hpp"

#include <optional>
#include <string>

namespace flma {

inline constexpr int max_table_address_bits = 14;
inline constexpr int max_table_step_bits = 10;
inline constexpr int max_reductions = 64;

/// What the user chose; see TableShape.
struct TableWishes {
    Function function = Function::exp;
    Base base = Base::e;
    int x_bits = 23;
    int y_bits = 23;
    bool extended = false;
    /// The limit on the error. If it is at most 1, narrow units must be monotonic too.
    double max_ulp = 1;
    std::optional<int> address{};
    std::optional<int> reductions{};
    std::optional<int> step{};
    std::optional<int> multiplier{};
    std::optional<int> cut{};
    std::optional<int> inner_cut{};
    std::optional<int> square_cut{};
    std::string flag_prefix = "--"; ///< What error messages put before a parameter's name.
};

/// Chooses the tables' shape by a fixed rule, and then the narrowest cuts that meet the error
/// target. If no cuts meet it with the parameters that were given, generous cuts are used. Throws
/// std::invalid_argument, naming the parameter, unless all are legal.
std::shared_ptr<const Tables> derive_tables(const TableWishes& wishes);

/// Whether the wishes ask for a monotonic result too.
bool wants_monotonic(const TableWishes& wishes);

/// Whether the tables are known to meet the error target, and to be monotonic if that is required.
bool fulfils(const Tables& tables, const TableWishes& wishes);

} // namespace flma
