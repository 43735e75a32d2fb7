#include "flows/rtl/rtl.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/activity/inputs.hpp"
#include "flows/tools/abc_mapping.hpp"
#include "netlist/graph/patterns.hpp"
#include "netlist/mapped/equivalence.hpp"
#include "netlist/verilog/graph_writer.hpp"

namespace flmagen {
namespace {

/// Carry chains are made faster on paths that take more than this share of the period. The path
/// estimate is rough, so the last plan leaves more margin.
constexpr double first_late_share = 0.9;
constexpr double last_late_share = 0.7;
/// Area growth below this factor gets no warning: it is mostly buffers that any frequency needs.
constexpr double notable_growth = 1.25;

} // namespace

RtlSource::RtlSource(const Netlist& lowered, const Constraints& constraints,
                     const liberty::Catalog& catalog, const std::string& header,
                     const EffortOptions& effort)
    : lowered_(lowered), catalog_(catalog),
      graph_(lowered, catalog), plan_{.graph = {},
                                      .module = "user_logic",
                                      .preamble = {header},
                                      .constraints = constraints,
                                      .own_file = "netlist.v",
                                      .effort = effort,
                                      .thrifty = true} {
    write_plan();
}

void RtlSource::write_plan() {
    plan_.graph = graph_.graph;
    if (can_map_without_yosys(plan_.graph)) return;
    plan_.verilog =
        write_verilog(plan_.graph, plan_.module, plan_.graph.count(Gate::flip_flop) > 0);
}

void RtlSource::complete(Mapped& mapped) const {
    graph_.surround(mapped, lowered_);
    const std::scoped_lock lock(mutex_);
    const double area_um2 = mapped.netlist.area_um2();
    least_um2_ = std::min(least_um2_.value_or(area_um2), area_um2);
}

void RtlSource::replan(const Miss& miss) {
    const double period_ps = plan_.constraints.period_ps;
    const bool first = kinds_.empty();
    const double share =
        (first ? first_late_share : last_late_share) * period_ps / (period_ps - miss.slack_ps);
    const std::vector<NetId> late = late_chains(graph_.graph, graph_.chains, share);
    for (const NetId chain : late) kinds_[chain] = first ? Adder::sparse_prefix : Adder::prefix;
    plan_.strained = !first || late.empty();
    if (late.empty()) return;
    graph_ = RtlGraph(lowered_, catalog_, kinds_);
    write_plan();
}

std::optional<std::string> RtlSource::area_warning(const Implementation& built) const {
    const double area_um2 = built.mapped.netlist.area_um2();
    const double least_um2 = least_um2_.value_or(area_um2);
    if (built.slack_ps < 0 || area_um2 <= notable_growth * least_um2) return std::nullopt;
    return fmt::format(
        "meeting {:.4g} MHz cost area: {:.5g} um2, which is {:.0f} % above the {:.5g} of the "
        "smallest mapping without buffers; a lower --freq may need less",
        1e6 / built.mapped.constraints.period_ps, area_um2, 100 * (area_um2 / least_um2 - 1),
        least_um2);
}

Rows RtlSource::rows_from_reset(std::uint64_t seed, std::size_t cycles) const {
    InputValues inputs(lowered_, plan_.constraints, seed);
    Rows rows = inputs.rows(0, InputValues::reset_cycles, true);
    const Rows running = inputs.rows(0, cycles);
    for (std::size_t row = 0; row < cycles; ++row) rows.append(running[row]);
    return rows;
}

Trace RtlSource::sample() const {
    constexpr std::size_t cycles = 256;
    return {.inputs = rows_from_reset(tuning_seed, cycles),
            .warm_up = InputValues::reset_cycles,
            .measured = cycles};
}

Rows RtlSource::search_inputs(std::uint64_t index, std::size_t cycles) const {
    // The top bit keeps these apart from any seed of the user's.
    return rows_from_reset((tuning_seed - 2 - index) | std::uint64_t{1} << 63, cycles);
}

std::vector<Comparison> RtlSource::verify(const Mapped& mapped) const {
    if (const auto name = first_difference(lowered_, mapped.netlist, mapped.registers))
        throw RunError(
            "the mapped netlist is wrong: at {} it differs from the design that Yosys read",
            quote(*name));
    return {{"mapped netlist", "the design that Yosys read", agreement_samples}};
}

} // namespace flmagen
