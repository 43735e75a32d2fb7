#include "flows/unit/verify.hpp"

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "netlist/sim/bit_parallel.hpp"

#include <atomic>

namespace flmagen {
namespace {

constexpr std::size_t lanes = BitSimulator::lanes;

// The number of random inputs, where not all can be tried. More take longer, and find rarer faults.
constexpr std::uint64_t random_checks = 1 << 17;
constexpr std::uint64_t large_graph_checks = 1 << 15;
constexpr NodeId large_graph_nodes = 100'000;
/// The operations in each simulator lane's trace of gaps and stalls.
constexpr std::size_t sequence_operations = 32;
/// A dot unit with more lanes than this takes so many terms per cycle that half as many operations
/// are enough.
constexpr int few_lanes = 4;
/// The cycles in a thread's batch. Long batches spread the cost of filling the pipeline. Random
/// batches are shorter, since the model takes far longer on them than on consecutive inputs.
constexpr std::size_t exhaustive_batch_cycles = 64;
constexpr std::size_t random_batch_cycles = 8;

/// The number of input words to go through, if that is within reach.
std::optional<std::uint64_t> exhaustive_count(const Unit& unit) {
    if (std::cmp_greater(total_width(unit.operands), unit.exhaustive_bits)) return std::nullopt;
    return unit.inputs_end();
}

struct Batch {
    Rows inputs;
    Rows expected;
};

Rows random_inputs(const Unit& unit, Random random, std::size_t count) {
    Rows rows(total_width(unit.operands), count);
    for (std::size_t i = 0; i < count; ++i)
        put_values(rows[i], unit.operands, i % 2 == 0 ? unit.typical(random) : unit.corner(random));
    return rows;
}

/// Rows go to the simulator's lanes in turn, so a result comes `latency` times `lanes` rows after
/// its input.
void check_batch(const Unit& unit, int latency, const Subject& subject, BitSimulator& simulator,
                 Batch& batch) {
    const std::size_t count = batch.expected.size();
    batch.inputs.resize(((count + lanes - 1) / lanes + latency) * lanes);
    const Rows outputs = simulator.run(batch.inputs);
    if (count == 0) return;
    const std::uint64_t* expected = batch.expected[0].data();
    const std::size_t row = (std::mismatch(expected, expected + count * outputs.stride(),
                                           outputs[latency * lanes].data())
                                 .first -
                             expected) /
                            outputs.stride();
    if (row < count)
        throw RunError(
            "the {} is wrong: for {} it gives {}, and the model {}", subject.name,
            describe(unit.operands, get_values(batch.inputs[row], unit.operands)),
            describe(unit.results, get_values(outputs[row + latency * lanes], unit.results)),
            describe(unit.results, get_values(batch.expected[row], unit.results)));
}

/// Each lane runs a trace of its own. Returns the number of terms.
std::size_t check_sequences(const Unit& unit, const Design& design,
                            const std::vector<Subject>& subjects, std::uint64_t seed, int jobs) {
    std::vector<Trace> traces(lanes);
    parallel_for(lanes, jobs, [&](std::size_t lane, int) {
        Random random(seed, lane);
        traces[lane] = unit.kind->checking_trace(unit, design, random,
                                                 unit.lanes > few_lanes ? sequence_operations / 2
                                                                        : sequence_operations);
    });
    std::size_t cycles = 0;
    std::size_t terms = 0;
    for (const Trace& trace : traces) {
        cycles = std::max(cycles, trace.inputs.size());
        terms += trace.operations;
    }
    Rows inputs(traces[0].inputs.width(), cycles * lanes);
    for (std::size_t lane = 0; lane < lanes; ++lane)
        for (std::size_t cycle = 0; cycle < traces[lane].inputs.size(); ++cycle)
            std::ranges::copy(traces[lane].inputs[cycle], inputs[cycle * lanes + lane].begin());
    for (const Subject& subject : subjects) {
        const Rows outputs = BitSimulator(*subject.graph).run(inputs);
        for (std::size_t row = 0; row < outputs.size(); ++row)
            if (const Trace& trace = traces[row % lanes]; !trace.agrees(row / lanes, outputs[row]))
                throw RunError(
                    "the {} is wrong: in cycle {} of a test it gives {}, and the model {}",
                    subject.name, row / lanes,
                    describe(unit.outputs(), get_values(outputs[row], unit.outputs())),
                    describe(unit.outputs(),
                             get_values(trace.expected[row / lanes], unit.outputs())));
    }
    return terms;
}

/// The graph with its handshake tied so that it takes an operation in every cycle.
Graph flowing(Graph graph, const Unit& unit) {
    const std::vector<bool> levels = unit.kind->flowing_controls();
    graph.outputs.resize(unit.results.size());
    for (std::size_t i = 0; i < levels.size(); ++i) {
        const WireId control = graph.inputs[unit.operands.size() + i].bits[0].wire();
        for (Node& node : graph.nodes)
            for (Signal& input : node.in)
                if (input.wire() == control)
                    input = Signal::constant(levels[i] != input.inverted());
    }
    graph.inputs.resize(unit.operands.size());
    return graph;
}

/// Checks back-to-back operations: every input if `all` gives their number, and otherwise random
/// ones. Returns how many were checked.
std::uint64_t check_operations(const Unit& unit, const Design& design,
                               const std::vector<Subject>& subjects,
                               std::optional<std::uint64_t> all, std::uint64_t seed, int jobs) {
    std::vector<Graph> graphs;
    graphs.reserve(subjects.size());
    for (const Subject& subject : subjects) graphs.push_back(flowing(*subject.graph, unit));
    std::atomic<std::uint64_t> inputs = 0;
    const std::uint64_t total =
        all.value_or(design.graph.size() < large_graph_nodes ? random_checks : large_graph_checks);
    const std::uint64_t size = lanes * (all ? exhaustive_batch_cycles : random_batch_cycles);
    std::vector<std::vector<BitSimulator>> simulators(jobs);
    parallel_for((total + size - 1) / size, jobs, [&](std::size_t index, int worker) {
        Batch batch{all ? unit.valid_inputs(index * size, std::min(total, (index + 1) * size))
                        : random_inputs(unit, Random(seed, index), size)};
        batch.expected = unit.model(batch.inputs, 1);
        for (std::size_t i = 0; i < subjects.size(); ++i) {
            if (simulators[worker].size() == i) simulators[worker].emplace_back(graphs[i]);
            check_batch(unit, design.latency, subjects[i], simulators[worker][i], batch);
        }
        inputs += batch.expected.size();
    });
    return inputs;
}

} // namespace

std::vector<Comparison> compare_with_model(const Unit& unit, const Design& design,
                                           const std::vector<Subject>& subjects, std::uint64_t seed,
                                           int jobs) {
    for (const Subject& subject : subjects)
        if (all_bits(subject.graph->inputs).size() != total_width(unit.inputs()) ||
            all_bits(subject.graph->outputs).size() != total_width(unit.outputs()))
            throw RunError("the {} is wrong: it does not have the unit's ports", subject.name);
    std::vector<Comparison> comparisons;
    const auto note = [&](const char* reference, std::uint64_t inputs, bool exhaustive) {
        for (const Subject& subject : subjects)
            comparisons.push_back({subject.name, reference, inputs, exhaustive});
    };
    const bool accumulates = unit.kind->accumulates();
    if (!accumulates) {
        const std::optional<std::uint64_t> all = exhaustive_count(unit);
        note("the model", check_operations(unit, design, subjects, all, seed, jobs),
             all.has_value());
    }
    if (!unit.kind->control_inputs().empty())
        note(accumulates ? "the model" : "the model with gaps, stalls and resets",
             check_sequences(unit, design, subjects, seed, jobs), false);
    return comparisons;
}

} // namespace flmagen
