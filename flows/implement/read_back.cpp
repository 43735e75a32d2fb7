#include "flows/implement/read_back.hpp"

#include "base/error.hpp"
#include "base/side_by_side.hpp"
#include "base/text.hpp"
#include "flows/tools/opensta.hpp"
#include "netlist/mapped/parts.hpp"
#include "netlist/verilog/netlist_names.hpp"
#include "netlist/verilog/netlist_writer.hpp"
#include "netlist/verilog/reader.hpp"

namespace flmagen {
namespace {

/// Tunes the search for the fastest clock that a netlist meets, when no frequency is given.
constexpr struct FreeClock {
    int attempts = 7;       ///< Each runs OpenSTA; nearly every netlist needs one.
    int digits = 4;         ///< Significant digits of the frequency.
    double guard = 0.99999; ///< Keeps the slack clear of exactly zero.
} free_clock;

struct SignOff {
    double period_ps = 0;
    double slack_ps = 0;
};

/// Times the netlist with OpenSTA at the plan's clock. If the plan has a free clock, finds the
/// fastest one that is met.
SignOff time_at_clock(const Netlist& plain, const Mapped& mapped, const Plan& plan,
                      const Bench& bench) {
    const liberty::Catalog& catalog = bench.cells.catalog;
    Constraints constraints = mapped.constraints;
    const auto time = [&](double period_ps) {
        constraints.period_ps = period_ps;
        return SignOff{period_ps, time_mapped(plain, mapped.netlist, {catalog, constraints},
                                              catalog, bench.workspace)};
    };
    if (!plan.free_clock) return time(plan.constraints.period_ps);
    constraints.period_ps = unhurried_ps;
    double needed_ps = std::max(unhurried_ps - own_slack_ps(plain, {catalog, constraints}),
                                catalog.gate_delay_ps());
    for (int attempt = 1;; ++attempt) {
        const SignOff timed =
            time(1e6 / rounded_down(free_clock.guard * 1e6 / needed_ps, free_clock.digits));
        if (timed.slack_ps >= 0 || attempt == free_clock.attempts) return timed;
        needed_ps = timed.period_ps - timed.slack_ps;
    }
}

/// Reads the written netlist back. The file keeps the order of the cells, so blocks, registers and
/// constraints are carried over by position.
Mapped read_back(const std::filesystem::path& file, const Netlist& written, const Mapped& mapped) {
    Mapped read = mapped;
    Netlist& netlist = read.netlist = read_netlist(open_text(file), written.name, written.library);
    if (netlist.instances.size() != written.instances.size())
        throw RunError("the mapped netlist is wrong: its file has {} cells, and should have {}",
                       netlist.instances.size(), written.instances.size());
    if (written.clock) netlist.take_clock(written.clock->name);
    netlist.clock_places = written.clock_places;
    netlist.blocks = written.blocks;
    if (!written.file.empty()) netlist.origins = {{0, {netlist.file = written.file}}};
    std::vector<NetId> renumbered(written.nets());
    for (std::size_t i = 0; i < netlist.instances.size(); ++i) {
        const Instance& before = written.instances[i];
        Instance& after = netlist.instances[i];
        after.block = before.block;
        after.origin = before.origin;
        after.loop_pins = before.loop_pins;
        // A macro's output remains a bit of the stimulus even if synthesis has left it without a
        // load.
        if (const int pin = before.cell->recorded_input;
            pin >= 0 && before.inputs[pin] >= first_net && after.inputs[pin] < first_net)
            after.inputs[pin] = netlist.add_net(written.net_names[before.inputs[pin]]);
        for (std::size_t o = 0; o < std::min(before.outputs.size(), after.outputs.size()); ++o)
            renumbered[before.outputs[o]] = after.outputs[o];
    }
    const std::array inputs = {driven_bits(written), driven_bits(netlist)};
    for (std::size_t i = 0; i < std::min(inputs[0].size(), inputs[1].size()); ++i)
        renumbered[inputs[0][i]] = inputs[1][i];
    for (auto& port : read.placement.ports) port.first = renumbered[port.first];
    for (MappedRegister& held : read.registers) held.output = renumbered[held.output];
    read.constraints = mapped.constraints.renumbered(renumbered);
    return read;
}

} // namespace

Implementation time_and_verify(Mapped mapped, const DesignSource& source, const Bench& bench) {
    bench.console.status("timing with OpenSTA, and verifying");
    const Plan& plan = source.plan();
    join_parts(mapped.netlist);
    name_by_block(mapped.netlist);
    if (!plan.own_file.empty())
        bench.workspace.keep(plan.own_file,
                             write_whole_verilog(mapped.netlist, plan.preamble, mapped.start()));
    const Netlist plain = plain_copy(mapped.netlist).netlist;
    const std::filesystem::path file = keep_mapped(plain, plan.preamble, bench.workspace);
    // flmagen splits some macros into parts, for which the library has no cells. Such a netlist can
    // be read back only from `own_file`, which has the macros whole.
    const bool has_parts = std::ranges::any_of(
        plain.instances, [](const Instance& instance) { return !instance.cell->whole.empty(); });
    SignOff timed;
    Implementation result;
    side_by_side(
        bench.jobs, [&] { timed = time_at_clock(plain, mapped, plan, bench); },
        [&] {
            if (!has_parts) {
                result.mapped = read_back(file, plain, mapped);
                result.comparisons = source.verify(result.mapped);
            }
            if (plan.own_file.empty()) return;
            result.mapped =
                read_back(bench.workspace.path() / plan.own_file, mapped.netlist, mapped);
            result.comparisons = source.verify(result.mapped);
        });
    result.mapped.constraints.period_ps = timed.period_ps;
    result.slack_ps = timed.slack_ps;
    return result;
}

} // namespace flmagen
