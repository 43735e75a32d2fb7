#include "reports/value.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace flmagen {

std::optional<double> as_number(const Value& value) {
    if (const auto* whole = std::get_if<std::int64_t>(&value)) return static_cast<double>(*whole);
    if (const auto* real = std::get_if<double>(&value)) return *real;
    return std::nullopt;
}

std::string exact_text(const Value& value) {
    return std::visit(
        []<class T>(const T& held) -> std::string {
            if constexpr (std::is_same_v<T, std::monostate>)
                return "";
            else
                return fmt::format("{}", held);
        },
        value);
}

std::string display(const Value& value) {
    if (const auto* truth = std::get_if<bool>(&value)) return *truth ? "yes" : "no";
    const auto* real = std::get_if<double>(&value);
    if (real == nullptr) return exact_text(value);
    if (std::isnan(*real)) return "";
    if (*real < 0 && *real > -1e-12) return "0"; // Rounding noise from subtracting equal sums.
    return std::abs(*real) >= 1000 && std::abs(*real) < 1e7 ? fmt::format("{:.0f}", *real)
                                                            : fmt::format("{:.4g}", *real);
}

Value Fields::operator[](const std::string& name) const {
    const auto found =
        std::ranges::find_if(entries, [&](const auto& entry) { return entry.first == name; });
    return found == entries.end() ? Value() : found->second;
}

} // namespace flmagen
