#include "netlist/sim/bit_parallel.hpp"

#include "netlist/sim/simd.hpp"

#include <stdexcept>

namespace flmagen {
namespace {

using Plane = BitSimulator::Plane;
using Operation = BitSimulator::Operation;
using Square = std::array<Plane, 64>;
using Vector [[gnu::vector_size(64), gnu::may_alias]] = std::uint64_t;
constexpr std::size_t plane_words = BitSimulator::lanes / 64;

template <Gate gate>
[[gnu::always_inline]] inline void execute_one(const Operation& operation, Plane* planes) {
    std::array<const void*, 3> from{};
    std::array<std::uint64_t, 3> mask{};
    for (std::size_t k = 0; k < 3; ++k) {
        from[k] = &planes[operation.operands[k] / 2];
        mask[k] = -std::uint64_t{operation.operands[k] & 1};
    }
    auto* sum = reinterpret_cast<Vector*>(&planes[operation.results[0]]);
    auto* carry = reinterpret_cast<Vector*>(&planes[operation.results[1]]);
    for (std::size_t i = 0; i < sizeof(Plane) / sizeof(Vector); ++i) {
        const Vector a = static_cast<const Vector*>(from[0])[i] ^ mask[0];
        const Vector b = static_cast<const Vector*>(from[1])[i] ^ mask[1];
        const Vector c = static_cast<const Vector*>(from[2])[i] ^ mask[2];
        Vector y;
        evaluate(gate, 0, a, b, c, y);
        sum[i] = y;
        if constexpr (gate == Gate::half_adder || gate == Gate::full_adder) {
            evaluate(gate, 1, a, b, c, y);
            carry[i] = y;
        }
    }
}

FLMAGEN_SIMD_CLONES void execute(const std::vector<Operation>& program, Plane* planes) {
    for (const Operation& operation : program) switch (operation.gate) {
        case Gate::both: execute_one<Gate::both>(operation, planes); break;
        case Gate::differ: execute_one<Gate::differ>(operation, planes); break;
        case Gate::mux: execute_one<Gate::mux>(operation, planes); break;
        case Gate::majority: execute_one<Gate::majority>(operation, planes); break;
        case Gate::half_adder: execute_one<Gate::half_adder>(operation, planes); break;
        default: execute_one<Gate::full_adder>(operation, planes);
        }
}

/// Transposes the 64 by 64 matrix of bits in each column of words.
FLMAGEN_SIMD_CLONES void transpose(Square& square) {
    std::uint64_t mask = 0xffffffff;
    for (std::size_t step = 32; step != 0; step /= 2, mask ^= mask << step)
        for (std::size_t row = 0; row < 64; row = (row + step + 1) & ~step) {
            auto* upper = reinterpret_cast<Vector*>(&square[row]);
            auto* lower = reinterpret_cast<Vector*>(&square[row + step]);
            for (std::size_t i = 0; i < sizeof(Plane) / sizeof(Vector); ++i) {
                const Vector moved = (upper[i] >> step ^ lower[i]) & mask;
                upper[i] ^= moved << step;
                lower[i] ^= moved;
            }
        }
}

/// The last node that reads each wire. A wire that is needed at the end of the cycle gets
/// graph.size(), so that its plane is never reused.
std::vector<NodeId> last_readers(const Graph& graph) {
    std::vector<NodeId> last(graph.wires());
    const auto read = [&](Signal signal, NodeId by) {
        last[signal.wire()] = std::max(last[signal.wire()], by);
    };
    for (NodeId id = 0; id < graph.size(); ++id) {
        const Node& node = graph.nodes[id];
        if (!node.is_logic()) read(Signal::of(id), graph.size());
        for (const Signal input : node.inputs()) read(input, node.is_logic() ? id : graph.size());
    }
    for (const Signal output : all_bits(graph.outputs)) read(output, graph.size());
    return last;
}

} // namespace

BitSimulator::BitSimulator(const Graph& graph) {
    // Planes are reused after their last reader, which keeps the working set in the cache.
    std::vector<NodeId> last = last_readers(graph);
    std::vector<std::uint32_t> plane_of(graph.wires());
    std::vector<std::uint32_t> spare;
    std::uint32_t planes = 0;
    const auto operand = [&](Signal s) { return 2 * plane_of[s.wire()] + (s.inverted() ? 1 : 0); };
    for (NodeId id = 0; id < graph.size(); ++id) {
        const Node& node = graph.nodes[id];
        const WireId wire = Signal::of(id).wire();
        for (unsigned o = 0; o < node.outputs(); ++o) {
            const bool fresh = spare.empty() || !node.is_logic();
            plane_of[wire + o] = fresh ? planes++ : spare.back();
            if (!fresh) spare.pop_back();
        }
        if (!node.is_logic()) continue;
        program_.push_back({node.gate,
                            {operand(node.in[0]), operand(node.in[1]), operand(node.in[2])},
                            {plane_of[wire], plane_of[wire + 1]}});
        for (const Signal input : node.inputs())
            if (last[input.wire()] == id) {
                spare.push_back(plane_of[input.wire()]);
                last[input.wire()] = 0;
            }
    }
    std::vector<Operation> stores;
    for (NodeId id = 0; id < graph.size(); ++id) {
        const Node& node = graph.nodes[id];
        if (node.gate != Gate::flip_flop) continue;
        const Signal enable =
            node.in[1].is_constant() ? node.in[1] : graph.nodes[node.in[1].node()].in[0];
        const std::uint32_t held = operand(Signal::of(id));
        clock_edge_.push_back({Gate::mux, {operand(enable), operand(node.in[0]), held}, {planes}});
        stores.push_back({Gate::differ, {2 * planes++}, {held / 2}});
    }
    clock_edge_.insert(clock_edge_.end(), stores.begin(), stores.end());
    for (const Signal input : all_bits(graph.inputs)) inputs_.push_back(operand(input));
    for (const Signal output : all_bits(graph.outputs)) outputs_.push_back(operand(output));
    planes_.resize(planes);
}

Rows BitSimulator::run(const Rows& inputs) {
    if (inputs.size() % lanes != 0 || inputs.width() != inputs_.size())
        throw std::logic_error("the rows do not fit the simulator");
    Rows outputs(outputs_.size(), inputs.size());
    Square square;
    for (std::size_t first = 0; first < inputs.size(); first += lanes) {
        for (std::size_t word = 0, stride = inputs.stride(); word < stride; ++word) {
            const std::uint64_t* from = &inputs[first][word];
            for (std::size_t row = 0; row < 64; ++row)
                for (std::size_t i = 0; i < plane_words; ++i)
                    square[row].words[i] = from[(row * plane_words + i) * stride];
            transpose(square);
            for (std::size_t bit = 64 * word; bit < std::min(inputs_.size(), 64 * word + 64); ++bit)
                planes_[inputs_[bit] / 2] = square[bit % 64];
        }
        execute(program_, planes_.data());
        for (std::size_t word = 0, stride = outputs.stride(); word < stride; ++word) {
            std::uint64_t inverted = 0;
            for (std::size_t bit = 0; bit < 64; ++bit) {
                const std::uint32_t source =
                    64 * word + bit < outputs_.size() ? outputs_[64 * word + bit] : 0;
                square[bit] = planes_[source / 2];
                inverted |= std::uint64_t{source & 1} << bit;
            }
            transpose(square);
            std::uint64_t* to = &outputs[first][word];
            for (std::size_t row = 0; row < 64; ++row)
                for (std::size_t i = 0; i < plane_words; ++i)
                    to[(row * plane_words + i) * stride] = square[row].words[i] ^ inverted;
        }
        execute(clock_edge_, planes_.data());
    }
    return outputs;
}

} // namespace flmagen
