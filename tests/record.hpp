// JSON as flat keys, as a user's script would read a report.
#pragma once

#include "reports/value.hpp"

namespace flmagen::test {

/// Nested keys are joined by dots, and an array's entries are numbered: "blocks.0.name".
struct Record : Fields {
    [[nodiscard]] bool is_true(const std::string& key) const { return (*this)[key] == Value(true); }
    /// NaN if it is absent.
    [[nodiscard]] double number(const std::string& key) const;
    [[nodiscard]] std::string text(const std::string& key) const { return display((*this)[key]); }
    /// What lies under a key, without that prefix.
    [[nodiscard]] Record under(const std::string& key) const;
    [[nodiscard]] std::vector<Record> array(const std::string& key) const;
};

/// Empty if the text is not a JSON object.
Record read_record(const std::string& json);

/// A line for each.
std::string warnings_of(const Record& report);

} // namespace flmagen::test
