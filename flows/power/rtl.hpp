// The user's Verilog as the source of a design.
#pragma once

#include "flows/implement/implement.hpp"
#include "flows/power/rtl_graph.hpp"

namespace flmagen {

/// The logic becomes a gate graph like any generator's, so it gets the same adder cells, polarities,
/// mappings and sizes. What is written is compared with the gates that Yosys lowered it to.
class RtlSource final : public DesignSource {
public:
    /// The constraints name nets of `lowered`, whose clock has been found.
    RtlSource(const Netlist& lowered, const Constraints& constraints, const liberty::Catalog& catalog, const std::string& header);

    [[nodiscard]] const Plan& plan() const override { return plan_; }
    void complete(Mapped& mapped) const override { graph_.surround(mapped, lowered_); }
    [[nodiscard]] Trace sample() const override;
    [[nodiscard]] bool can_replan(const Miss& /*miss*/) const override { return !plan_.strained; }
    void replan(const Miss& /*miss*/) override { plan_.strained = true; }
    [[nodiscard]] std::vector<Comparison> verify(const Mapped& mapped) const override;

private:
    const Netlist& lowered_;
    RtlGraph graph_;
    Plan plan_;
};

} // namespace flmagen
