// Builds the error message for a parameter that is out of range. The user may have given that
// parameter, or it may have been derived from others.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace flma::internal {

struct Range {
    const char* name;
    int value;
    int least;
    int most;
    const char* reason;

    [[nodiscard]] bool holds() const { return value >= least && value <= most; }
};

/// Each parameter's name, and its value if the user gave one.
using Given = std::vector<std::pair<std::string, std::optional<int>>>;

/// The message for a value outside its range. `prefix` goes before each parameter's name.
inline std::string complaint(const Range& range, const Given& given, const std::string& prefix) {
    const std::string demand = "must be from " + std::to_string(range.least) + " to " +
                               std::to_string(range.most) + " here (" + range.reason + ")";
    std::string causes;
    bool was_given = false;
    for (const auto& [name, value] : given) {
        if (value)
            causes += (causes.empty() ? "" : " ") + prefix + name + " " + std::to_string(*value);
        was_given |= value && name == range.name;
    }
    if (was_given || causes.empty())
        return prefix + range.name + " " + demand + ", not " + std::to_string(range.value);
    return causes + " cannot be built: the parameter " + range.name + " would then be " +
           std::to_string(range.value) + ", and " + demand;
}

} // namespace flma::internal
