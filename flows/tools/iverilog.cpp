#include "flows/tools/iverilog.hpp"

#include "base/text.hpp"
#include "flows/tools/tool.hpp"
#include "netlist/activity/recorded.hpp"
#include "netlist/verilog/cell_models.hpp"
#include "netlist/verilog/netlist_writer.hpp"

namespace flmagen {
namespace {

std::string mean_delays(const CellTables& tables, std::size_t index) {
    const CellBehavior& behavior = *tables.behavior[index];
    std::vector<std::string> parameters;
    for (std::size_t o = 0; o < tables.netlist.instances[index].outputs.size(); ++o)
        for (const int edge : {liberty::rise, liberty::fall}) {
            Tick sum = 0;
            Tick count = 0;
            for (const CellBehavior::Move& move : behavior.moves) {
                if (behavior.outcomes[move.outcome].output_edge[o] != edge) continue;
                sum += tables.delays[tables.first_outcome[index] + move.outcome][o];
                ++count;
            }
            parameters.push_back(fmt::format(".{}{}({})", edge == liberty::rise ? "RISE" : "FALL",
                                             o, sum / std::max<Tick>(count, 1)));
        }
    return "#(" + join(parameters, ", ") + ") ";
}

} // namespace

IverilogSimulation::IverilogSimulation(const CellTables& tables, const Harness& harness,
                                       Tick period)
    : tables_(tables), half_period_(period / 2) {
    const Netlist& netlist = tables.netlist;
    std::string bench = "`timescale 1fs/1fs\nmodule timed_bench;\n" +
                        harness.body(fmt::format("64'd{}", half_period_));
    std::size_t bit = 0;
    for (const NetId net : all_bits(netlist.inputs))
        bench += fmt::format("  assign #({1}, {2}) inputs[{0}] = applied[{0}];\n", bit++,
                             tables.input_delay(net, liberty::rise),
                             tables.input_delay(net, liberty::fall));
    bench += fmt::format(R"(  reg [{0}:0] next;
  reg [{1}:0] expected, checked;
  reg [799:0] name;
  integer file;
  initial begin
    if ($value$plusargs("vectors=%s", name)) file = $fopen(name, "r");
    if ($value$plusargs("dump=%s", name)) begin
      $dumpfile(name);
      $dumpvars(1, dut);
    end
    #(64'd{2});
    while ($fscanf(file, "%h %h %h\n", next, expected, checked) == 3) cycle(next, expected, checked);
{3}  end
endmodule
)",
                         bit - 1, total_width(harness.outputs) - 1, 2 * half_period_,
                         Harness::verdict());
    workspace_.write(
        "bench.v", bench +
                       write_verilog(netlist, {}, std::bind_front(mean_delays, std::cref(tables))) +
                       write_cell_models(netlist.cells(), true));
    tools::iverilog.run({"-s", "timed_bench", "-o", "bench.vvp", "bench.v"}, workspace_.path());
}

Completion IverilogSimulation::run(const Trace& trace, const std::string& name, bool dump) const {
    std::string vectors;
    for (std::size_t row = 0; row < trace.inputs.size(); ++row)
        vectors += fmt::format("{} {} {}\n", row_digits(trace.inputs, row),
                               row_digits(trace.expected, row), row_digits(trace.checked, row));
    workspace_.write(name + ".hex", vectors);
    Completion completion = tools::vvp.run({"-n", "bench.vvp", "+vectors=" + name + ".hex",
                                            dump ? "+dump=" + name + ".vcd" : "+quiet"},
                                           workspace_.path());
    if (completion.output.find(fmt::format("PASS: {} cycles", trace.inputs.size())) ==
        std::string::npos)
        tools::vvp.fail(completion);
    return completion;
}

Activity IverilogSimulation::measure(const Trace& trace, const std::string& name) const {
    run(trace, name, true);
    const std::filesystem::path dump = workspace_.path() / (name + ".vcd");
    VcdReader vcd(open_text(dump));
    std::filesystem::remove(dump);
    const NetSources sources = match_nets(tables_.netlist, vcd.names(), "timed_bench/dut");
    if (sources.covered < sources.needed)
        throw RunError("iverilog's dump lacks the net {}", quote(sources.first_missing));
    const NetChannels channels = follow_nets(vcd, sources);
    vcd.start(1);
    RecordedActivity recorded(tables_, vcd, channels);
    Activity activity;
    for (const std::size_t cycles : {trace.warm_up, trace.warm_up + trace.measured}) {
        const Tick stop = 1 + (1 + cycles) * 2 * half_period_;
        for (Tick reached = 0; reached < stop;) {
            reached = vcd.read(stop, 1 << 20) ? std::min(stop, vcd.now()) : stop;
            recorded.advance(reached);
        }
        activity = recorded.take_activity();
    }
    return activity;
}

} // namespace flmagen
