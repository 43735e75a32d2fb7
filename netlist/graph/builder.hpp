// Builds a gate graph, with constant folding and structural hashing (identical gates are merged).
#pragma once

#include "netlist/graph/graph.hpp"
#include "netlist/graph/techniques.hpp"

#include <map>
#include <utility>

namespace flmagen {

struct SumAndCarry {
    Signal sum;
    Signal carry;
};

class Builder {
public:
    Builder() = default;
    explicit Builder(Techniques techniques) : techniques_(techniques) {}

    /// The optimizations that a generator may use.
    [[nodiscard]] Techniques techniques() const { return techniques_; }

    Word input(std::string name, int width);
    void output(std::string name, Word bits);

    /// Nodes made from here on belong to this block. The pipeliner tries registers at its start. A
    /// block may be begun again; if it then has another description, it keeps both.
    void begin_block(const Block& block);
    /// Puts the prefix's name before the names of later blocks, to keep two copies of a unit apart.
    /// Its description is appended to their descriptions.
    void set_block_prefix(Block prefix) { block_prefix_ = std::move(prefix); }
    void prefer_cut() { graph_.preferred_cuts.push_back(graph_.size()); }

    Signal both(Signal a, Signal b);
    Signal either(Signal a, Signal b) { return !both(!a, !b); }
    Signal differ(Signal a, Signal b);
    Signal mux(Signal select, Signal if_set, Signal if_clear);
    Signal majority(Signal a, Signal b, Signal c);
    SumAndCarry half_adder(Signal a, Signal b);
    SumAndCarry full_adder(Signal a, Signal b, Signal c);
    /// Makes a logic node of any kind. Its output is returned as `sum`; only an adder sets `carry`.
    SumAndCarry logic(Gate gate, const std::array<Signal, 3>& in);

    /// A flip-flop whose input is given later, so that it can close a loop.
    Signal flip_flop();
    /// `clock` is a clock gate, or `high` for a flip-flop that is clocked in every cycle.
    void connect(Signal flip_flop, Signal data, Signal clock = high);
    Signal clock_gate(Signal enable);

    /// The graph without the logic that no output depends on.
    [[nodiscard]] Graph finish(const Followed& followed = {}) const;
    [[nodiscard]] const Graph& graph() const { return graph_; }

private:
    NodeId append(Gate gate, const std::array<Signal, 3>& in);
    NodeId find_or_append(Gate gate, const std::array<Signal, 3>& in);
    SumAndCarry self_dual(Gate gate, std::array<Signal, 3> in);

    Techniques techniques_;
    Graph graph_;
    /// The table for structural hashing. It uses open addressing, and 0 marks a free slot.
    std::vector<NodeId> twins_ = std::vector<NodeId>(1024);
    std::map<std::string, std::uint32_t> block_ids_{{"top", 0}};
    std::uint32_t block_ = 0;
    Block block_prefix_;
};

} // namespace flmagen
