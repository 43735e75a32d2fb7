// The gate graph that generators build and every pass reads.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace flmagen {

using NodeId = std::uint32_t;
/// One output of a node. It is twice the NodeId, plus one for an adder's carry.
using WireId = std::uint32_t;

/// A wire, or its inverse. The default is the constant 0.
class Signal {
public:
    constexpr Signal() = default;
    static constexpr Signal of(NodeId node, unsigned output = 0) {
        return Signal(node << 2 | output << 1);
    }
    static constexpr Signal constant(bool value) { return Signal(value ? 1 : 0); }

    [[nodiscard]] constexpr NodeId node() const { return code_ >> 2; }
    [[nodiscard]] constexpr WireId wire() const { return code_ >> 1; }
    [[nodiscard]] constexpr bool inverted() const { return (code_ & 1) != 0; }
    [[nodiscard]] constexpr bool is_constant() const { return code_ < 2; }
    [[nodiscard]] constexpr std::uint32_t code() const { return code_; }
    [[nodiscard]] constexpr Signal inverted_if(bool invert) const {
        return Signal(code_ ^ (invert ? 1 : 0));
    }
    constexpr Signal operator!() const { return inverted_if(true); }
    constexpr bool operator==(const Signal&) const = default;
    constexpr bool operator<(Signal other) const { return code_ < other.code_; }

private:
    constexpr explicit Signal(std::uint32_t code) : code_(code) {}

    std::uint32_t code_ = 0;
};

inline constexpr Signal low = Signal::constant(false);
inline constexpr Signal high = Signal::constant(true);

/// A number, least significant bit first.
using Word = std::vector<Signal>;

enum class Gate : std::uint8_t {
    constant,
    input,
    both,   ///< AND
    differ, ///< XOR
    mux,    ///< Inputs: select, the value if it is 1, the value if it is 0.
    majority,
    half_adder, ///< Outputs: sum, carry.
    full_adder,
    flip_flop,  ///< Inputs: data, and a clock_gate or `high`.
    clock_gate, ///< Input: enable.
};
inline constexpr std::size_t gate_kinds = 10;

struct Node {
    Gate gate = Gate::constant;
    std::uint32_t block = 0;
    std::array<Signal, 3> in{};

    [[nodiscard]] std::span<const Signal> inputs() const {
        constexpr std::array<std::size_t, gate_kinds> counts = {0, 0, 2, 2, 3, 3, 2, 3, 2, 1};
        return {in.data(), counts[static_cast<std::size_t>(gate)]};
    }
    [[nodiscard]] bool is_adder() const {
        return gate == Gate::half_adder || gate == Gate::full_adder;
    }
    [[nodiscard]] bool is_logic() const { return gate > Gate::input && gate < Gate::flip_flop; }
    [[nodiscard]] unsigned outputs() const { return is_adder() ? 2 : 1; }
};

/// Computes one output of a logic node bitwise, so each bit of `Lanes` is a separate simulation.
template <class Lanes>
[[gnu::always_inline]] inline void evaluate(Gate gate, unsigned output, const Lanes& a,
                                            const Lanes& b, const Lanes& c, Lanes& y) {
    switch (gate) {
    case Gate::both: y = a & b; break;
    case Gate::differ: y = a ^ b; break;
    case Gate::mux: y = (a & b) | (~a & c); break;
    case Gate::half_adder: y = output == 0 ? a ^ b : a & b; break;
    default: y = gate == Gate::full_adder && output == 0 ? a ^ b ^ c : (a & b) | (c & (a | b));
    }
}

struct Port {
    std::string name;
    Word bits;

    /// As in `a[3]`. A port of one bit has no index.
    [[nodiscard]] std::string bit_name(std::size_t bit) const;
};

/// A part of a design, by which its Verilog and its report are divided.
struct Block {
    std::string name;
    /// What the block does, in a few words. A user's own module has no description.
    std::string description{};
};

/// Node 0 is the constant. Nodes are in topological order, except for a flip-flop's inputs.
struct Graph {
    std::vector<Node> nodes{Node{}};
    std::vector<Block> blocks{{"top", "Logic that belongs to no block"}};
    std::vector<Port> inputs;
    std::vector<Port> outputs;
    /// Where the generator would like registers, each given as the number of nodes before them.
    std::vector<NodeId> preferred_cuts;

    [[nodiscard]] NodeId size() const { return static_cast<NodeId>(nodes.size()); }
    [[nodiscard]] std::size_t wires() const { return 2 * nodes.size(); }
    [[nodiscard]] std::size_t count(Gate gate) const;
    /// The node's name in the Verilog; it starts with its block's.
    [[nodiscard]] std::string name_of(NodeId node) const {
        return name_stem(node) + std::to_string(node);
    }
    /// The node's name without its number. All nodes of one kind in a block share it.
    [[nodiscard]] std::string name_stem(NodeId node) const;
};

/// Words that a pass updates in place, so that they refer to the graph that it returns. A signal
/// that the pass removes becomes `low`.
using Followed = std::vector<Word*>;

/// The ports' bits concatenated, in the order that they have in a row of a simulation.
Word all_bits(const std::vector<Port>& ports);

} // namespace flmagen
