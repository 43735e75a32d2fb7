// A unit's parameters: how they are described, given and reported.
#pragma once

#include "flma/integer.hpp"

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace flmagen {

struct ParameterSpec {
    enum class Kind { integer, flag, choice, text };

    std::string name;
    std::string help; ///< The default, if there is one, follows the last "; ".
    int least = 0;
    int most = 0;
    Kind kind = Kind::integer;
    std::vector<std::string> choices{}; ///< For a text, the word that stands for it in the help.

    static ParameterSpec flag(std::string name, std::string help);
    static ParameterSpec choice(std::string name, std::string help,
                                std::vector<std::string> choices);
    static ParameterSpec text(std::string name, std::string placeholder, std::string help);
    /// "4..256", "a|b", or nothing for a flag.
    [[nodiscard]] std::string range() const;
};

/// What the user typed, by flag without its dashes. A flag that is set has the text "true".
using Arguments = std::map<std::string, std::string>;
using Setting = std::pair<std::string, std::variant<std::int64_t, bool, std::string>>;

/// Arguments that have been checked against their descriptions.
class Parameters {
public:
    Parameters(const std::string& unit, const std::vector<ParameterSpec>& specs,
               Arguments arguments);

    [[nodiscard]] bool has(const std::string& name) const { return given_.contains(name); }
    [[nodiscard]] std::optional<int> integer(const std::string& name) const;
    [[nodiscard]] std::string text(const std::string& name,
                                   const std::string& otherwise = "") const;
    [[nodiscard]] flma::Integer wide_integer(const std::string& name) const;
    /// Throws if the parameter was given, since it would be ignored.
    void forbid(const std::string& name, const std::string& because) const;

private:
    Arguments given_;
};

} // namespace flmagen
