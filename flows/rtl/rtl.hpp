// The user's Verilog as the source of a design.
#pragma once

#include "flows/implement/implement.hpp"
#include "flows/rtl/rtl_graph.hpp"

#include <mutex>

namespace flmagen {

/// The logic becomes a gate graph like any generator's, so it gets the same adder cells,
/// polarities, mappings and sizes. What is written is compared with the gates that Yosys lowered it
/// to.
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
    /// Gives the carry chains on late paths faster structures, and at last takes the fastest
    /// mapping.
    void replan(const Miss& miss) override;
    [[nodiscard]] std::vector<Comparison> verify(const Mapped& mapped) const override;

    /// If the clock was met at the cost of much area.
    [[nodiscard]] std::optional<std::string> area_warning(const Implementation& built) const;

private:
    void write_plan();
    /// The resets, and then so many cycles of random inputs.
    [[nodiscard]] Rows rows_from_reset(std::uint64_t seed, std::size_t cycles) const;

    const Netlist& lowered_;
    const liberty::Catalog& catalog_;
    ChainKinds kinds_;
    RtlGraph graph_;
    Plan plan_;
    mutable std::mutex mutex_;                ///< Mappings are completed side by side.
    mutable std::optional<double> least_um2_; ///< Of all mappings, before buffers and sizes.
};

} // namespace flmagen
