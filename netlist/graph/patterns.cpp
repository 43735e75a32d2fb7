#include "netlist/graph/patterns.hpp"

#include "base/random.hpp"

#include <algorithm>
#include <bit>
#include <optional>

namespace flmagen {
namespace {

/// The number of steered patterns, each of 64 vectors. More of them reach more of the rare values.
constexpr int steered_patterns = 16;
/// The rare values that one vector aims at. More of them conflict with each other more often.
constexpr int goals_per_lane = 4;
/// A wire's value is rare if fewer than one in `rarity` random vectors produce it.
constexpr std::size_t rarity = 100;

/// The rows of a gate's truth table in which each input is 1.
constexpr std::array<unsigned, 3> rows_with = {0xaa, 0xcc, 0xf0};

/// Finds source values that make a signal true, like line justification in test pattern generation.
/// It never backtracks, so a goal that conflicts with an earlier one is missed.
class Steering {
public:
    Steering(const Graph& graph, Random& random) : graph_(graph), random_(random) {}

    void start_lane() {
        levels_.assign(graph_.wires(), std::nullopt);
        levels_[low.wire()] = false;
    }

    [[nodiscard]] std::optional<bool> level(Signal signal) const {
        const std::optional<bool> known = levels_[signal.wire()];
        return known ? std::optional(*known != signal.inverted()) : std::nullopt;
    }

    void make_true(Signal goal) {
        for (want(goal); !open_.empty();) {
            const Signal signal = open_.back();
            open_.pop_back();
            choose_inputs(signal);
        }
    }

private:
    void want(Signal signal) {
        if (levels_[signal.wire()]) return;
        levels_[signal.wire()] = !signal.inverted();
        if (graph_.nodes[signal.node()].is_logic()) open_.push_back(signal);
    }

    void choose_inputs(Signal signal) {
        const Node& node = graph_.nodes[signal.node()];
        const std::span<const Signal> inputs = node.inputs();
        unsigned good = 0;
        evaluate(node.gate, signal.wire() % 2, rows_with[0], rows_with[1], rows_with[2], good);
        good = (signal.inverted() ? ~good : good) & 0xff;
        unsigned possible = good;
        for (std::size_t i = 0; i < inputs.size(); ++i)
            if (const auto known = level(inputs[i]))
                possible &= *known ? rows_with[i] : ~rows_with[i];
        if (possible == 0) return;
        int row = 0;
        do row = random_.between(0, 7);
        while ((possible >> row & 1) == 0);
        // An input that does not matter stays free for other goals.
        unsigned rows = 1U << row;
        for (std::size_t i = 0; i < inputs.size(); ++i) {
            const bool set = (row >> i & 1) != 0;
            const unsigned flipped = set ? rows >> (1U << i) : rows << (1U << i);
            if ((flipped & ~good) == 0)
                rows |= flipped;
            else
                want(inputs[i].inverted_if(!set));
        }
    }

    const Graph& graph_;
    Random& random_;
    std::vector<std::optional<bool>> levels_;
    Word open_;
};

/// The signals that are seldom or never true.
Word rare_signals(const OpenLogic& logic, std::span<const Pattern> patterns) {
    std::vector<std::size_t> ones(logic.graph.wires());
    for (const Pattern& pattern : patterns) {
        const WireLanes values = logic.values_for(pattern);
        for (WireId wire = 0; wire < ones.size(); ++wire) ones[wire] += std::popcount(values[wire]);
    }
    const std::size_t lanes = 64 * patterns.size();
    Word rare;
    for (NodeId id = 0; id < logic.graph.size(); ++id)
        for (unsigned o = 0;
             logic.graph.nodes[id].is_logic() && o < logic.graph.nodes[id].outputs(); ++o)
            if (const std::size_t count = ones[Signal::of(id, o).wire()];
                std::min(count, lanes - count) * rarity < lanes)
                rare.push_back(Signal::of(id, o).inverted_if(2 * count > lanes));
    return rare;
}

} // namespace

std::vector<Pattern> telling_patterns(const OpenLogic& logic, int random_patterns,
                                      std::uint64_t seed) {
    Random random(seed);
    std::vector patterns(random_patterns + steered_patterns, Pattern(logic.sources.size()));
    for (Pattern& pattern : patterns) std::ranges::generate(pattern, [&] { return random.bits(); });
    const Word rare = rare_signals(logic, std::span(patterns).first(random_patterns));
    if (rare.empty()) return patterns;
    Steering steering(logic.graph, random);
    for (Pattern& pattern : std::span(patterns).subspan(random_patterns))
        for (std::uint64_t lane = 1; lane != 0; lane <<= 1) {
            steering.start_lane();
            for (int goal = 0; goal < goals_per_lane; ++goal)
                steering.make_true(rare[random.bits() % rare.size()]);
            for (std::size_t i = 0; i < pattern.size(); ++i)
                if (const auto level = steering.level(logic.sources[i]))
                    pattern[i] = (pattern[i] & ~lane) | (all_if(*level) & lane);
        }
    return patterns;
}

std::optional<std::size_t> differing_sink(const OpenLogic& one, const OpenLogic& other) {
    // Each circuit directs half of the patterns, since a fault may lie in a rarely active signal
    // that only one of them has.
    for (const OpenLogic* side : {&one, &other})
        for (const Pattern& pattern : telling_patterns(
                 *side, agreement_samples / 128 - steered_patterns, side == &one ? 1 : 2)) {
            const WireLanes ones = one.values_for(pattern);
            const WireLanes others = other.values_for(pattern);
            for (std::size_t i = 0; i < one.sinks.size(); ++i)
                if (lanes_of(ones, one.sinks[i]) != lanes_of(others, other.sinks[i])) return i;
        }
    return std::nullopt;
}

} // namespace flmagen
