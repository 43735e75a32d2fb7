#include "flows/unit/workload.hpp"

#include "gen/traces.hpp"

namespace flmagen {
namespace {

constexpr std::size_t operations_per_trace = 256;

/// The length of each of `total` things' traces, so that there are enough to give an error.
std::size_t trace_length(std::size_t total, std::size_t longest) {
    return std::clamp<std::size_t>(total / first_samples, 1, longest);
}

Workload random_vectors(const Unit& unit, const Design& design, std::uint64_t seed,
                        std::optional<std::uint64_t> operations) {
    const std::size_t terms = unit.terms;
    const std::size_t longest = (operations_per_trace + terms - 1) / terms;
    const std::size_t total = operations ? (*operations + terms - 1) / terms : 0;
    const std::size_t length = operations ? trace_length(total, longest) : longest;
    // The vectors before put as many conversions into the measured cycles as these leave after
    // them.
    const std::size_t before = design.latency / cycles_per_vector(unit, design) + 1;
    const auto trace = [=, &unit, &design](std::size_t index) {
        Random random(seed, index);
        const std::size_t vectors =
            before + (operations ? std::min(length, total - index * length) : length);
        std::vector<Term> all;
        for (std::size_t i = 1; i <= vectors * terms; ++i)
            all.push_back({unit.typical(random), i % terms == 0});
        return dot_trace(unit, design, all, before * terms);
    };
    return {trace, operations ? std::optional((total + length - 1) / length) : std::nullopt};
}

Workload given_vectors(const Unit& unit, const Design& design,
                       const std::vector<Values>& operations) {
    std::vector<std::size_t> starts = {0};
    for (std::size_t i = 0; i < operations.size(); ++i)
        if (operations[i].back() != 0) starts.push_back(i + 1);
    const std::size_t total = starts.size() - 1;
    const std::size_t length = trace_length(
        total, std::max<std::size_t>(1, operations_per_trace * total / operations.size()));
    const auto trace = [=, &unit, &design, &operations](std::size_t index) {
        const std::size_t first = starts[index * length];
        const auto at = [&](std::ptrdiff_t i) -> const Values& {
            return operations[(i % std::ssize(operations) + std::ssize(operations)) %
                              std::ssize(operations)];
        };
        auto from = static_cast<std::ptrdiff_t>(first) - design.latency - 1;
        while (at(from - 1).back() == 0) --from;
        std::vector<Term> terms;
        for (auto i = from;
             i < static_cast<std::ptrdiff_t>(starts[std::min(total, (index + 1) * length)]); ++i)
            terms.push_back({{at(i).begin(), at(i).end() - 1}, at(i).back() != 0});
        return dot_trace(unit, design, terms, first - from);
    };
    return {trace, (total + length - 1) / length};
}

/// `operands(random, place)` gives the operation at a place, which is below 0 in the first warm-up.
template <class Operands>
Workload pipeline_workload(const Unit& unit, const Design& design, std::uint64_t seed,
                           std::optional<std::uint64_t> total, Operands operands) {
    const std::size_t length =
        total ? trace_length(*total, operations_per_trace) : operations_per_trace;
    const auto trace = [=, &unit, &design](std::size_t index) {
        Random random(seed, index);
        const auto first = static_cast<std::ptrdiff_t>(index * length);
        const auto count =
            static_cast<std::ptrdiff_t>(total ? std::min(length, *total - first) : length);
        std::vector<Values> operations;
        for (auto place = first - design.latency - 1; place < first + count; ++place)
            operations.push_back(operands(random, place));
        return pipeline_trace(unit, design, operations, design.latency + 1);
    };
    return {trace, total ? std::optional((*total + length - 1) / length) : std::nullopt};
}

} // namespace

Workload random_workload(const Unit& unit, const Design& design, std::uint64_t seed,
                         std::optional<std::uint64_t> operations) {
    if (unit.terms > 0) return random_vectors(unit, design, seed, operations);
    return pipeline_workload(
        unit, design, seed, operations,
        [&unit](Random& random, std::ptrdiff_t) { return unit.typical(random); });
}

Workload given_workload(const Unit& unit, const Design& design,
                        const std::vector<Values>& operations) {
    if (unit.terms > 0) return given_vectors(unit, design, operations);
    return pipeline_workload(
        unit, design, 0, operations.size(), [&operations](Random&, std::ptrdiff_t place) {
            return operations[(place % std::ssize(operations) + std::ssize(operations)) %
                              std::ssize(operations)];
        });
}

} // namespace flmagen
