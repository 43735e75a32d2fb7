// Liberty's syntax: nested groups of attributes, with no meaning attached yet.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace flmagen::liberty {

inline constexpr std::size_t max_file_bytes = std::size_t{2} << 30;
inline constexpr int max_group_depth = 64;

/// `name : value;`, `name (values);` or `name (values) { children }`. It points into the text.
struct Statement {
    std::string_view name;
    std::vector<std::string_view> values;
    std::vector<Statement> children;
    std::size_t line = 0;

    [[nodiscard]] const Statement* find(std::string_view child) const;
    [[nodiscard]] std::string_view value() const { return values.empty() ? "" : values.front(); }
    /// The child's first value, or nothing.
    [[nodiscard]] std::string_view text(std::string_view child) const;
};

/// Parses a file's text, and returns its `library` group.
Statement parse(std::string_view text, const std::string& file);

} // namespace flmagen::liberty
