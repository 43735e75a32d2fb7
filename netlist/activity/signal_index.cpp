#include "netlist/activity/signal_index.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <numeric>
#include <span>

namespace flmagen {

SignalIndex::SignalIndex(const SignalNames& names, std::uint32_t scope, Depth depth,
                         const std::set<std::string>& clashing)
    : clashing_(clashing), counts_from_right_(names.by_verilator) {
    gather(names, scope, "", depth);
}

void SignalIndex::gather(const SignalNames& names, std::uint32_t scope, const std::string& prefix,
                         Depth depth) {
    for (const SignalNames::Signal& signal : names.scopes[scope].signals) {
        const std::string name = prefix + signal.name;
        std::vector<Family>& spellings = by_lower_case_[lower_case(name)];
        auto family = std::ranges::find(spellings, name, &Family::name);
        if (family == spellings.end()) family = spellings.insert(family, {name});
        family->signals.push_back(&signal);
    }
    if (depth == Depth::own) return;
    for (const auto& [name, child] : names.scopes[scope].children)
        gather(names, child, prefix + name + "/", depth);
}

SignalIndex::Family* SignalIndex::family_named(const std::string& name) {
    const auto found = by_lower_case_.find(lower_case(name));
    if (found == by_lower_case_.end()) return nullptr;
    std::vector<Family>& spellings = found->second;
    if (const auto exact = std::ranges::find(spellings, name, &Family::name);
        exact != spellings.end())
        return &*exact;
    return spellings.size() == 1 && !clashing_.contains(found->first) ? spellings.data() : nullptr;
}

void SignalIndex::Family::fill() {
    for (const SignalNames::Signal* signal : signals)
        dimensions = std::max(dimensions, signal->ranges.size());
    for (const SignalNames::Signal* signal : signals)
        for (std::uint32_t bit = 0; bit < signal->width; ++bit) {
            Indices indices{};
            int rest = static_cast<int>(bit);
            for (std::size_t d = signal->ranges.size(); d-- > 0;) {
                const auto [left, right] = signal->ranges[d];
                const int size = std::abs(left - right) + 1;
                indices[d] = left < right ? right - rest % size : right + rest % size;
                rest /= size;
                if (size > 1 && !ascends[d]) ascends[d] = left < right;
            }
            bits.push_back({indices, signal->first_source + bit});
        }
    std::ranges::stable_sort(bits, {}, &Bit::indices);
    bits.erase(std::unique(bits.begin(), bits.end(),
                           [](const Bit& a, const Bit& b) { return a.indices == b.indices; }),
               bits.end());
}

std::vector<std::uint32_t> SignalIndex::bits_of(const NetPort& bus) {
    const SignalNames::Signal wanted = parse_signal(bus.name);
    Family* family = family_named(wanted.name);
    std::vector<std::uint32_t> sources;
    if (family == nullptr) return sources;
    const auto width = static_cast<std::uint32_t>(std::abs(bus.left - bus.right) + 1);
    const auto whole = wanted.ranges.empty()
                           ? std::ranges::find(family->signals, width, &SignalNames::Signal::width)
                           : family->signals.end();
    if (family->bits.empty() && (whole == family->signals.end() || family->signals.size() > 1))
        family->fill();
    // A signal of the bus's width is the bus, unless it is only one slice of a wider signal. The
    // file may also list the bus twice with different numbering, so only at least twice the bus's
    // bits count as a wider signal.
    if (whole != family->signals.end() && family->bits.size() < 2 * std::size_t{width}) {
        sources.resize(width);
        std::iota(sources.begin(), sources.end(), (*whole)->first_source);
        return sources;
    }
    const std::size_t fixed = wanted.ranges.size();
    Indices given{};
    for (std::size_t d = 0; d < fixed; ++d) given[d] = wanted.ranges[d].first;
    const auto outer = [&](const Bit& bit) {
        Indices indices{};
        std::copy_n(bit.indices.begin(), fixed, indices.begin());
        return indices;
    };
    const std::span span(std::ranges::lower_bound(family->bits, given, {}, outer),
                         std::ranges::upper_bound(family->bits, given, {}, outer));
    std::vector<Bit> bits(span.begin(), span.end());
    for (Bit& bit : bits)
        for (std::size_t d = fixed; d < family->dimensions; ++d)
            if (family->ascends[d].value_or(bus.left < bus.right && !counts_from_right_))
                bit.indices[d] = -bit.indices[d];
    std::ranges::sort(bits, {}, &Bit::indices);
    sources.reserve(bits.size());
    for (const Bit& bit : bits) sources.push_back(bit.source);
    return sources;
}

} // namespace flmagen
