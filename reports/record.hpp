// A stored report as flat keys, which every writer but JSON's works from.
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

/// Nested keys are joined by dots, and an array's entries are numbered: "blocks.0.name".
struct Record {
    std::vector<std::pair<std::string, Value>> entries;

    [[nodiscard]] Value operator[](const std::string& key) const;
    [[nodiscard]] bool has(const std::string& key) const { return (*this)[key].index() != 0; }
    [[nodiscard]] bool is_true(const std::string& key) const { return (*this)[key] == Value(true); }
    /// NaN if it is absent.
    [[nodiscard]] double number(const std::string& key) const;
    [[nodiscard]] std::string text(const std::string& key) const { return display((*this)[key]); }
    /// What lies under a key, without that prefix.
    [[nodiscard]] Record under(const std::string& key) const;
    [[nodiscard]] std::vector<Record> array(const std::string& key) const;
};

} // namespace flmagen
