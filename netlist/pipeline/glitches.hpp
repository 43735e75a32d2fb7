// Counts a stage's transitions before mapping, so that registers can go where they stop glitches.
#pragma once

#include "netlist/pipeline/depth.hpp"
#include "netlist/sim/rows.hpp"

namespace flmagen {

/// Simulates 64 changes of the operands in parallel, on a coarse time grid. Short pulses narrow
/// from gate to gate, or are filtered out.
class GlitchModel {
public:
    static constexpr std::size_t sample_rows = 65;

    /// `samples` are consecutive operands.
    GlitchModel(const Depth& depth, const Technology& technology, const Rows& samples);

    /// The wire's mean toggles per operation at zero delay, that is, without glitches.
    [[nodiscard]] float settled_toggles(WireId wire) const;

    /// Sets the mean toggles per operation, glitches included, on the outputs of `nodes`. These are
    /// the nodes of a stage that starts at `cut`, in topological order.
    void count(const Cut& cut, const std::vector<NodeId>& nodes, std::vector<float>& toggles) const;

private:
    const Depth& depth_;
    double tick_ps_;
    bool with_glitches_;
    std::vector<std::uint64_t> before_;
    std::vector<std::uint64_t> after_;
};

} // namespace flmagen
