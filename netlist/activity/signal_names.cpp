#include "netlist/activity/signal_names.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "netlist/verilog/names.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace flmagen {

SignalNames::Signal parse_signal(std::string_view name) {
    constexpr std::int64_t largest_index = 1 << 29;
    SignalNames::Signal signal{canonical_name(name), {}, 1, 0};
    std::string& rest = signal.name;
    while ((rest.ends_with(']') || rest.ends_with(')')) &&
           signal.ranges.size() + 1 < SignalNames::max_dimensions) {
        const std::size_t open = rest.rfind(rest.back() == ']' ? '[' : '(');
        if (open == std::string::npos || open == 0) break;
        const std::vector<std::string> ends = split(rest.substr(open), "[(:)]");
        if (ends.empty() || ends.size() > 2) break;
        const std::int64_t left = to_integer(ends.front()).value_or(largest_index);
        const std::int64_t right = to_integer(ends.back()).value_or(largest_index);
        if (std::min(left, right) <= -largest_index || std::max(left, right) >= largest_index)
            break;
        signal.ranges.emplace(signal.ranges.begin(), static_cast<int>(left),
                              static_cast<int>(right));
        rest.resize(open);
    }
    return signal;
}

std::optional<double> time_in_ps(std::string_view text) {
    const std::string lower = lower_case(trim(text));
    const std::size_t digits = std::min(lower.find_last_of("0123456789.") + 1, lower.size());
    constexpr std::array units = {"fs", "ps", "ns", "us", "ms", "s"};
    const auto* const unit = std::ranges::find(units, trim(std::string_view(lower).substr(digits)));
    const std::optional<double> count = to_real(lower.substr(0, digits));
    if (!count || *count < 0 || *count > 1e18 || unit == units.end()) return std::nullopt;
    return *count * std::pow(1000.0, unit - units.begin() - 1);
}

std::uint32_t SignalNames::enter(std::uint32_t parent, std::string_view name, std::size_t line) {
    const int depth = scopes[parent].depth + 1;
    if (depth > max_depth)
        Location{file, line}.refuse("scopes nest deeper than the limit of {}", max_depth);
    const auto [entry, added] =
        scopes[parent].children.emplace(canonical_name(name), scopes.size());
    const std::uint32_t scope = entry->second;
    if (added) scopes.push_back({canonical_name(name), parent, depth, line});
    return scope;
}

void SignalNames::add(std::uint32_t scope, std::string_view name, std::uint32_t width,
                      std::uint32_t first_source, std::size_t line) {
    if ((bits += width) > max_bits)
        Location{file, line}.refuse("the file names more than the limit of {} bits", max_bits);
    Signal signal = parse_signal(name);
    signal.width = width;
    signal.first_source = first_source;
    std::uint64_t spanned = 1;
    for (const auto& [left, right] : signal.ranges)
        spanned = std::min<std::uint64_t>(spanned * (std::abs(left - right) + 1), max_bits + 1);
    if (width % spanned != 0) { // the ranges contradict the width, so trust the width
        std::erase_if(signal.ranges, [](const auto& range) { return range.first != range.second; });
        spanned = 1;
    }
    if (width > spanned) signal.ranges.emplace_back(static_cast<int>(width / spanned) - 1, 0);
    scopes[scope].signals.push_back(std::move(signal));
}

std::string SignalNames::path(std::uint32_t scope) const {
    return scopes[scope].depth <= 1 ? scopes[scope].name
                                    : path(scopes[scope].parent) + "/" + scopes[scope].name;
}

} // namespace flmagen
