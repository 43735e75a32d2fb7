// The user's Verilog as the source of a design.
#pragma once

#include "flows/implement/implement.hpp"
#include "flows/rtl/rtl_graph.hpp"

#include <mutex>

namespace flmagen {

/// The logic becomes a gate graph like any generator's, so it gets the same adder cells, polarity
/// assignment, mapping and sizing. The mapped netlist is checked against the gates that Yosys
/// lowered the RTL to.
class RtlSource final : public DesignSource {
public:
    /// The constraints name nets of `lowered`, whose clock has been found.
    RtlSource(const Netlist& lowered, const Constraints& constraints,
              const liberty::Catalog& catalog, const std::string& header,
              const EffortOptions& effort = {});

    [[nodiscard]] const Plan& plan() const override { return plan_; }
    void complete(Mapped& mapped) const override;
    [[nodiscard]] Trace sample() const override;
    [[nodiscard]] Rows search_inputs(std::uint64_t index, std::size_t cycles) const override;
    [[nodiscard]] bool can_replan(const Miss& /*miss*/) const override { return !plan_.strained; }
    /// Gives the carry chains on critical paths faster adders, and as a last step takes the fastest
    /// mapping.
    void replan(const Miss& miss) override;
    [[nodiscard]] std::vector<Comparison> verify(const Mapped& mapped) const override;

    /// Returns a warning if meeting the clock cost a lot of area.
    [[nodiscard]] std::optional<std::string> area_warning(const Implementation& built) const;

private:
    void write_plan();
    /// Input rows for the reset cycles, followed by `cycles` cycles of random inputs.
    [[nodiscard]] Rows rows_from_reset(std::uint64_t seed, std::size_t cycles) const;

    const Netlist& lowered_;
    const liberty::Catalog& catalog_;
    ChainKinds kinds_;
    RtlGraph graph_;
    Plan plan_;
    mutable std::mutex mutex_; ///< `complete` runs on several threads at once.
    /// The smallest area of any mapping, before buffering and sizing.
    mutable std::optional<double> least_um2_;
};

} // namespace flmagen
