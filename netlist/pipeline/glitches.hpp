// Counts a stage's transitions before mapping, so that registers can go where they stop glitches.
#pragma once

#include "netlist/pipeline/depth.hpp"
#include "netlist/sim/rows.hpp"

namespace flmagen {

/// Simulates 64 changes of the operands at once, with pulses that narrow and die, on a coarse
/// grid of time.
class GlitchModel {
public:
    static constexpr std::size_t sample_rows = 65;

    /// `samples` are consecutive operands.
    GlitchModel(const Depth& depth, const Technology& technology, const Rows& samples);

    /// For each operation, with no glitches.
    [[nodiscard]] float settled_toggles(WireId wire) const;

    /// Sets the toggles for each operation on the wires of `nodes`, which follow the cut in order.
    void count(const Cut& cut, const std::vector<NodeId>& nodes, std::vector<float>& toggles) const;

private:
    const Depth& depth_;
    double tick_ps_;
    bool with_glitches_;
    std::vector<std::uint64_t> before_;
    std::vector<std::uint64_t> after_;
};

} // namespace flmagen
