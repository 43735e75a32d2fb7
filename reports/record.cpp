#include "reports/record.hpp"

#include <fmt/core.h>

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
    if (*real < 0 && *real > -1e-12) return "0"; // what is left of a difference of equal sums
    return std::abs(*real) >= 1000 && std::abs(*real) < 1e7 ? fmt::format("{:.0f}", *real)
                                                            : fmt::format("{:.4g}", *real);
}

Value Record::operator[](const std::string& key) const {
    const auto found =
        std::ranges::find_if(entries, [&](const auto& entry) { return entry.first == key; });
    return found == entries.end() ? Value() : found->second;
}

double Record::number(const std::string& key) const {
    return as_number((*this)[key]).value_or(std::nan(""));
}

Record Record::under(const std::string& key) const {
    Record part;
    const std::string prefix = key + ".";
    for (const auto& [name, value] : entries)
        if (name.starts_with(prefix)) part.entries.emplace_back(name.substr(prefix.size()), value);
    return part;
}

std::vector<Record> Record::array(const std::string& key) const {
    std::vector<Record> items;
    for (const auto& [name, value] : under(key).entries) {
        const std::size_t dot = std::min(name.find('.'), name.size());
        if (name.substr(0, dot) == std::to_string(items.size())) items.emplace_back();
        if (!items.empty())
            items.back().entries.emplace_back(name.substr(std::min(dot + 1, name.size())), value);
    }
    return items;
}

} // namespace flmagen
