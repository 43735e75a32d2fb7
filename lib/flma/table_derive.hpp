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
    double max_ulp = 1; ///< The error stays below it. Up to 1, narrow units are monotonic too.
    std::optional<int> address{};
    std::optional<int> reductions{};
    std::optional<int> step{};
    std::optional<int> multiplier{};
    std::optional<int> cut{};
    std::optional<int> inner_cut{};
    std::optional<int> square_cut{};
    std::string flag_prefix = "--"; ///< How messages name the parameters.
};

/// The narrowest cuts that keep the error, for a shape that a fixed rule gives. If none does beside
/// the parameters given, the cuts are ample. Throws std::invalid_argument, naming the parameter,
/// unless all are legal.
std::shared_ptr<const Tables> derive_tables(const TableWishes& wishes);

/// Whether the wishes ask for a monotonic result too.
bool wants_monotonic(const TableWishes& wishes);

/// Whether the tables are known to keep the error that was wished for.
bool fulfils(const Tables& tables, const TableWishes& wishes);

} // namespace flma
