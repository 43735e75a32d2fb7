// What a table's cell or a parameter can hold.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace flmagen {

using Value = std::variant<std::monostate, bool, std::int64_t, double, std::string>;

std::optional<double> as_number(const Value& value);
/// For people: reals to four significant digits, and nothing for an absent value.
std::string display(const Value& value);
/// With every digit.
std::string exact_text(const Value& value);

/// Named values, in order.
struct Fields {
    std::vector<std::pair<std::string, Value>> entries;

    void add(std::string name, Value value) {
        entries.emplace_back(std::move(name), std::move(value));
    }
    /// Absent if there is none of that name.
    [[nodiscard]] Value operator[](const std::string& name) const;
    [[nodiscard]] bool has(const std::string& name) const { return (*this)[name].index() != 0; }
};

} // namespace flmagen
