#include "flows/power/rtl.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/power/inputs.hpp"
#include "netlist/graph/patterns.hpp"
#include "netlist/mapped/equivalence.hpp"
#include "netlist/verilog/graph_writer.hpp"

namespace flmagen {

RtlSource::RtlSource(const Netlist& lowered, const Constraints& constraints, const liberty::Catalog& catalog, const std::string& header)
    : lowered_(lowered), graph_(lowered, catalog),
      plan_{.graph = graph_.graph, .module = "user_logic", .header = header, .constraints = constraints, .own_file = "netlist.v"} {
    plan_.verilog = write_verilog(plan_.graph, plan_.module, plan_.graph.count(Gate::flip_flop) > 0, "");
}

Trace RtlSource::sample() const {
    constexpr std::size_t cycles = 256;
    InputValues inputs(lowered_, plan_.constraints, ~std::uint64_t{0});
    Trace trace{.inputs = inputs.rows(0, InputValues::reset_cycles, true), .warm_up = InputValues::reset_cycles, .measured = cycles};
    const Rows running = inputs.rows(0, cycles);
    for (std::size_t row = 0; row < cycles; ++row) trace.inputs.append(running[row]);
    return trace;
}

std::vector<Comparison> RtlSource::verify(const Mapped& mapped) const {
    if (const auto name = first_difference(lowered_, mapped.netlist, mapped.registers))
        throw RunError("the mapped netlist is wrong: at {} it differs from the design that Yosys read", quote(*name));
    return {{"mapped netlist", "the design that Yosys read", agreement_samples}};
}

} // namespace flmagen
