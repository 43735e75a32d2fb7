#include "gen/units/parameters.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "gen/units/encoding.hpp"

#include <algorithm>

namespace flmagen {
namespace {

void check_argument(const ParameterSpec& spec, const std::string& text) {
    if (spec.kind == ParameterSpec::Kind::choice &&
        std::ranges::find(spec.choices, text) == spec.choices.end())
        throw InputError("--{} must be one of {}, not {}{}", spec.name, join(spec.choices, ", "),
                         quote(text), spelling_hint(text, spec.choices));
    const std::optional<std::int64_t> value = to_integer(text);
    if (spec.kind == ParameterSpec::Kind::integer &&
        (!value || *value < spec.least || *value > spec.most))
        throw InputError("--{} must be a whole number from {} to {}, not {}", spec.name, spec.least,
                         spec.most, quote(text));
}

} // namespace

ParameterSpec ParameterSpec::flag(std::string name, std::string help) {
    return {std::move(name), std::move(help), 0, 0, Kind::flag};
}

ParameterSpec ParameterSpec::choice(std::string name, std::string help,
                                    std::vector<std::string> choices) {
    return {std::move(name), std::move(help), 0, 0, Kind::choice, std::move(choices)};
}

ParameterSpec ParameterSpec::text(std::string name, std::string placeholder, std::string help) {
    return {std::move(name), std::move(help), 0, 0, Kind::text, {std::move(placeholder)}};
}

std::string ParameterSpec::range() const {
    if (kind == Kind::integer) return fmt::format("{}..{}", least, most);
    return join(choices, "|");
}

Parameters::Parameters(const std::string& unit, const std::vector<ParameterSpec>& specs,
                       Arguments arguments)
    : given_(std::move(arguments)) {
    for (const auto& [name, text] : given_) {
        const auto spec = std::ranges::find(specs, name, &ParameterSpec::name);
        if (spec == specs.end())
            throw InputError("--{} is not a parameter of {}; see flmagen --unit {} --help", name,
                             unit, unit);
        check_argument(*spec, text);
    }
}

std::optional<int> Parameters::integer(const std::string& name) const {
    const std::optional<std::int64_t> value = to_integer(text(name));
    return value ? std::optional(static_cast<int>(*value)) : std::nullopt;
}

std::string Parameters::text(const std::string& name, const std::string& otherwise) const {
    return has(name) ? given_.at(name) : otherwise;
}

flma::Integer Parameters::wide_integer(const std::string& name) const {
    if (text(name).starts_with('-')) throw InputError("--{} must not be negative", name);
    return PortSpec{"--" + name, 1 << 16}.parse(text(name));
}

void Parameters::forbid(const std::string& name, const std::string& because) const {
    if (has(name)) throw InputError("--{} has no effect {}; leave it out", name, because);
}

} // namespace flmagen
