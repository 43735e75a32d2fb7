// The simulators against iverilog and Verilator, on the same mapped exp in the same run.
#include "base/error.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "flows/measure/measure.hpp"
#include "flows/studies/software_speed.hpp"
#include "flows/studies/stopwatch.hpp"
#include "flows/studies/study.hpp"
#include "flows/tools/iverilog.hpp"
#include "flows/tools/tool.hpp"
#include "flows/unit/generated.hpp"
#include "netlist/sim/bit_parallel.hpp"
#include "netlist/verilog/cell_models.hpp"

#include <numeric>

namespace flmagen {
namespace {

constexpr const char* verilator_harness = R"(#include "Vflmagen_exp.h"
#include <cstdio>
#include <cstdlib>
int main(int, char** argv) {
    const unsigned long inputs = std::strtoul(argv[1], nullptr, 10), latency = std::strtoul(argv[2], nullptr, 10);
    Vflmagen_exp unit;
    unsigned long sum = 0;
    for (unsigned long x = 0; x + 1 < inputs + latency; ++x) {
        unit.x = x < inputs ? x : 0;
        unit.clk = 0;
        unit.eval();
        unit.clk = 1;
        unit.eval();
        if (x + 1 >= latency) sum += unit.y;
    }
    std::printf("%lu\n", sum);
}
)";

/// The unit that is timed, and the folder that holds its files.
struct TimedUnit {
    const Job& job;
    const Unit& unit;
    const Design& design;
    const Mapped& mapped;
    const Bench& bench;
};

/// Another simulator's run time without its start-up. It is bounded below, since noise could make
/// the difference zero or negative.
double working_seconds(double running_s, double starting_s) {
    return std::max(running_s - starting_s, running_s / 100);
}

void add_rates(Table& table, const std::string& work, const char* peer, double ours,
               double theirs) {
    table.rows.push_back({work, ours, peer, theirs, ours / theirs});
}

/// Both simulators run traces of the same length and check every output. Ours also computes the
/// energy of every event, and iverilog writes no dump.
void time_delays(Lab& lab, const TimedUnit& run, Table& table) {
    const EnergyModel model(run.mapped.netlist, {run.bench.cells.catalog, run.mapped.constraints},
                            run.bench.cells.catalog);
    Random random(1);
    std::vector<Trace> traces(lab.options.quick ? 2 : 24);
    for (Trace& trace : traces) {
        std::vector<Values> operations(lab.options.quick ? 256 : 2048);
        for (Values& operands : operations) operands = run.unit.typical(random);
        trace = run.unit.kind->trace(run.unit, run.design, operations, 0, 0);
    }
    const auto cycles = static_cast<double>(traces[0].inputs.size());
    const auto our_rate = [&](int jobs) {
        const auto work = [&] {
            parallel_for(traces.size(), jobs,
                         [&](std::size_t i, int) { simulate(model, Delays::library, traces[i]); });
        };
        return cycles * static_cast<double>(traces.size()) / seconds_of(work, 1);
    };
    const IverilogSimulation peer(
        model.tables, {run.job.top, true, run.unit.inputs(), run.unit.outputs()}, model.period);
    const double starting_s = seconds_of([&] { peer.run({}, "empty", false); }, 2);
    // The speed of a shared machine drifts, so the two are timed back to back, and the pair with
    // the median ratio is reported.
    const auto add_median = [&](const char* work, const char* other, const auto& ours,
                                const auto& theirs) {
        std::vector<std::pair<double, double>> pairs(lab.options.quick ? 1 : 5);
        for (auto& pair : pairs) pair = {ours(), theirs()};
        std::ranges::sort(pairs, {}, [](const auto& pair) { return pair.first / pair.second; });
        add_rates(table, work, other, pairs[pairs.size() / 2].first,
                  pairs[pairs.size() / 2].second);
    };
    const auto one_core = [&] { return our_rate(1); };
    add_median("With gate delays, one core", "iverilog", one_core, [&] {
        const double running_s = seconds_of([&] { peer.run(traces[0], "trace", false); }, 1);
        return cycles / working_seconds(running_s, starting_s);
    });
    if (lab.options.jobs > 1)
        add_median(
            "With gate delays, two cores", "ours on one core", [&] { return our_rate(2); },
            one_core);
}

/// Both run every input through the registers, and sum the outputs.
void time_exhaustive(Lab& lab, const TimedUnit& run, std::uint64_t inputs, Table& table) {
    constexpr std::size_t chunk = 16 * BitSimulator::lanes;
    const std::size_t delay = run.design.latency * BitSimulator::lanes;
    const Graph graph = unmap(run.mapped.netlist).graph;
    std::uint64_t sum = 0;
    const double our_s = seconds_of(
        [&] {
            BitSimulator simulator(graph);
            Rows rows(run.unit.operands[0].width, chunk);
            sum = 0;
            for (std::uint64_t first = 0; first < inputs + delay; first += chunk) {
                std::iota(rows[0].data(), rows[0].data() + chunk, first);
                const Rows outputs = simulator.run(rows);
                const std::uint64_t* words = outputs[0].data();
                sum = std::accumulate(words + std::min(chunk, delay - std::min(delay, first)),
                                      words + std::min(chunk, inputs + delay - first), sum);
            }
        },
        3);
    run.bench.workspace.write("cells.v", write_cell_models(run.mapped.netlist.cells()));
    run.bench.workspace.write("harness.cpp", verilator_harness);
    // Verilator 5.006 computes some netlists wrongly when it merges trees of bit operations.
    tools::verilator.run(
        {"--cc", "--exe", "--build", "-j", std::to_string(lab.options.jobs), "-O3",
         "-fno-const-bit-op-tree", "--x-assign", "fast", "--x-initial", "fast", "-Wno-fatal",
         "-MAKEFLAGS", lab.options.quick ? "OPT_FAST=-O0 OPT_GLOBAL=-O0" : "OPT_FAST=-O2",
         "--top-module", run.job.top, run.job.top + ".mapped.v", "cells.v", "harness.cpp"},
        run.bench.workspace.path());
    Completion peer;
    const auto peer_seconds = [&](std::uint64_t count) {
        const Command command{run.bench.workspace.path() / "obj_dir" / "Vflmagen_exp",
                              {std::to_string(count), std::to_string(run.design.latency)}};
        return seconds_of([&] { peer = run_program(command); }, 3);
    };
    const double starting_s = peer_seconds(1);
    const double their_s = working_seconds(peer_seconds(inputs), starting_s);
    if (trim(peer.output) != std::to_string(sum))
        throw RunError("Verilator's outputs sum to {}, and ours to {}", quote(trim(peer.output)),
                       sum);
    add_rates(table, "Every input, at zero delay, one core", "Verilator",
              static_cast<double>(inputs) / our_s, static_cast<double>(inputs) / their_s);
}

Table time_main_job(Lab& lab, const Arguments& flags) {
    const Workspace scratch;
    Table table{"The time of a whole run of flmagen, from the command line",
                {"Run", "Seconds", "Peak memory, MB"}};
    for (const auto& [name, until] :
         {std::pair("The whole job", false), std::pair("The same again", false),
          std::pair("--until verilog", true)}) {
        std::vector<std::string> arguments = lab.library().arguments();
        for (const auto& [flag, value] : flags)
            arguments.push_back(fmt::format("--{}={}", flag, value));
        arguments.insert(arguments.end(), {"-o", scratch.path() / "run"});
        if (until) arguments.emplace_back("--until=verilog");
        const Completion run = run_self(arguments);
        table.rows.push_back({name, run.seconds, peak_megabytes(run)});
    }
    return table;
}

} // namespace

Page speed_study(Lab& lab) {
    const Job job(flags_from(lab.options.quick ? "exp bits=10" : "exp I=14 p=28"));
    const Table main_job = time_main_job(lab, job.flags);
    const Unit unit = job.make();
    const Cells cells = load_synthesis_cells(lab.library(), lab.options.jobs);
    Workspace workspace;
    const Bench bench{cells, lab.options.jobs, workspace, lab.console};
    GeneratedUnit generated(job, unit, job.command(lab.library()), bench);
    const Mapped mapped = implement(generated, bench).mapped;
    const TimedUnit run{job, unit, generated.design(), mapped, bench};
    Table table{"Simulated operations per second",
                {"Work", "Ours", "Peer", "Peer's rate", "Ratio"}};
    lab.console.status("timing iverilog");
    time_delays(lab, run, table);
    const double over_iverilog = as_number(table.rows.front().back()).value_or(0);
    lab.console.status("timing Verilator");
    time_exhaustive(lab, run, unit.inputs_end(), table);
    const double over_verilator = as_number(table.rows.back().back()).value_or(0);
    const std::vector<Page::Part> software = software_speeds(lab);
    const std::string verdict = fmt::format(
        "On one core, flmagen simulates a gate-level netlist {:.0f} times as fast as iverilog with "
        "gate delays, and {:.0f} times as fast as Verilator at zero delay.",
        over_iverilog, over_verilator);
    return {
        "Speed",
        {verdict, table, software[0], software[1], main_job,
         fmt::format(
             "The simulators ran the netlist of {} cells that {} produces. The other simulators "
             "are {} and {}. Their compilation and start-up times are not counted. {}",
             mapped.netlist.instances.size(), job.command(lab.library()), tools::iverilog.version(),
             tools::verilator.version(), Lab::machine())}};
}

} // namespace flmagen
