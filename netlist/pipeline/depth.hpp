// Estimated delays through a combinational graph, and the cuts that divide it into stages.
#pragma once

#include "netlist/pipeline/technology.hpp"

#include <bit>
#include <tuple>

namespace flmagen {

/// A place for a rank of pipeline registers, stored as the set of nodes before it. If the set holds
/// a node, it holds that node's inputs too.
class Cut {
public:
    explicit Cut(NodeId nodes) : words_((nodes + 63) / 64) {}

    [[nodiscard]] bool holds(NodeId node) const {
        return (words_[node / 64] >> node % 64 & 1) != 0;
    }
    void add(NodeId node) {
        size_ += holds(node) ? 0 : 1;
        words_[node / 64] |= std::uint64_t{1} << node % 64;
    }
    [[nodiscard]] NodeId size() const { return size_; }
    [[nodiscard]] NodeId first_missing() const;
    [[nodiscard]] bool within(const Cut& other) const;
    bool operator==(const Cut&) const = default;
    bool operator<(const Cut& other) const {
        return std::tie(size_, words_) < std::tie(other.size_, other.words_);
    }

private:
    NodeId size_ = 0;
    std::vector<std::uint64_t> words_;
};

class Depth {
public:
    Depth(const Graph& graph, const Technology& technology);

    const Graph& graph;

    /// The delay from a node's inputs to one of its outputs, with no load.
    [[nodiscard]] float gate_ps(NodeId node, unsigned output) const {
        return gate_ps_[static_cast<std::size_t>(graph.nodes[node].gate)][output];
    }
    /// The delay that a wire's fan-out adds on the way to its readers, including any buffers.
    [[nodiscard]] float spread_ps(WireId wire) const { return spread_ps_[wire]; }
    [[nodiscard]] std::span<const NodeId> readers(WireId wire) const {
        return std::span(readers_).subspan(first_reader_[wire],
                                           first_reader_[wire + 1] - first_reader_[wire]);
    }
    [[nodiscard]] bool is_output(WireId wire) const { return is_output_[wire]; }

    /// The cut that holds the first `count` nodes, and always the graph's inputs.
    [[nodiscard]] Cut prefix(NodeId count) const;
    /// The wires that need a register at a cut.
    [[nodiscard]] std::vector<WireId> crossing(const Cut& cut) const;

    /// The nodes after a cut that settle within the budget, in topological order. Also sets the
    /// arrival times of their outputs.
    std::vector<NodeId> reach(const Cut& cut, double budget_ps,
                              std::vector<float>& arrival_ps) const;

    /// For each node, the fewest stages from its own to the last, both included. Empty if some node
    /// exceeds the budget by itself.
    [[nodiscard]] std::vector<int> stages_to_end(double budget_ps) const;
    /// Returns 0 if no number of stages meets the budget.
    [[nodiscard]] int fewest_stages(double budget_ps) const;
    [[nodiscard]] double least_budget_ps(int stages) const;

private:
    std::array<std::array<float, 2>, gate_kinds> gate_ps_{};
    std::vector<float> spread_ps_;
    std::vector<std::uint32_t> first_reader_;
    std::vector<NodeId> readers_;
    std::vector<bool> is_output_;
};

} // namespace flmagen
