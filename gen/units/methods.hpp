// The parameters that choose how an exp or a log is computed, alone or inside another unit.
#pragma once

#include "flma/derive.hpp"
#include "flma/table_derive.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

enum class Method { shift_add, table, automatic };

void bind_base(FlagBinder& flags, flma::Base& base);

struct MethodParameters {
    std::optional<Method> given;
    flma::Base base = flma::Base::e;

    void bind(FlagBinder& flags);
    /// Base 2 implies the table method.
    [[nodiscard]] Method method() const;
    /// Binds flags that only one method takes, and that are refused with the others.
    void bind_only_for(Method wanted, FlagBinder& flags,
                       const std::function<void()>& bind_some) const;
};

/// Binds the table method's flags, with `prefix` before each name. If the function is inside
/// another unit, `whose` names it for the help.
void bind_tables(FlagBinder& flags, flma::TableWishes& wishes, const std::string& prefix,
                 const std::string& whose);
void report_tables(const flma::TableShape& shape, const std::string& prefix, Settings& settings);

/// Whether the user gave any of the method's own parameters.
bool any_given(const flma::Wishes& wishes);
bool any_given(const flma::TableWishes& wishes);

/// The Reference::advice of a unit for which the user gave such parameters.
inline constexpr const char* derive_advice = "leave them out to have them derived";

} // namespace flmagen
