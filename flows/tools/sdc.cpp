#include "flows/tools/sdc.hpp"

#include "base/text.hpp"
#include "flows/tools/sdc_points.hpp"
#include "netlist/verilog/names.hpp"
#include "netlist/verilog/netlist_names.hpp"

#include <fmt/format.h>

#include <set>

namespace flmagen {
namespace {

using Kind = TimingPoint::Kind;
using liberty::fall;
using liberty::rise;

std::string wire_loads(const Netlist& netlist, const Wires& wires) {
    if (wires.source == Wires::Source::none) return "";
    const std::vector<double> loads_ff = wires.loads_ff(netlist);
    const std::vector<std::string> names = net_expressions(netlist);
    std::set<NetId> hidden;
    for (const RecordedNet& net : recorded_nets(netlist)) hidden.insert(net.hidden);
    std::string text = "\n# Each net's wire capacitance\n";
    for (NetId net = first_net; net < netlist.nets(); ++net)
        if (loads_ff[net] > 0 && !hidden.contains(net))
            text += fmt::format("set_load {:.7g} [get_nets {{{}}}]\n",
                                loads_ff[net] / netlist.library->load_unit_ff, names[net]);
    return text;
}

/// Whether the register's output comes back to it through gates alone.
bool feeds_itself(const Netlist& netlist, const Connectivity& wiring, std::uint32_t index) {
    std::set<std::uint32_t> seen;
    for (std::vector<NetId> open = netlist.instances[index].outputs; !open.empty();) {
        const NetId net = open.back();
        open.pop_back();
        for (const PinRef reader : wiring.readers[net]) {
            if (reader.instance == index) return true;
            const Instance& next = netlist.instances[reader.instance];
            if (!next.cell->stores() && seen.insert(reader.instance).second)
                open.insert(open.end(), next.outputs.begin(), next.outputs.end());
        }
    }
    return false;
}

std::string multi_cycle_paths(const Netlist& netlist, const Constraints& constraints) {
    if (constraints.multi_cycle.empty()) return "";
    const Connectivity wiring(netlist);
    std::map<int, std::vector<std::string>> by_cycles;
    std::string loops;
    for (std::uint32_t index = 0; index < netlist.instances.size(); ++index) {
        const Instance& instance = netlist.instances[index];
        const auto slow = std::ranges::find_if(
            instance.outputs, [&](NetId net) { return constraints.multi_cycle.contains(net); });
        if (slow == instance.outputs.end()) continue;
        by_cycles[constraints.multi_cycle.at(*slow)].push_back(instance.name);
        if (!feeds_itself(netlist, wiring, index)) continue;
        for (const char* check : {"1 -setup", "0 -hold"})
            loops +=
                fmt::format("set_multicycle_path {0} -from [get_cells {1}] -to [get_cells {1}]\n",
                            check, instance.name);
    }
    std::string text;
    for (const auto& [cycles, names] : by_cycles)
        text += fmt::format("\n# These registers hold still for {0} cycles.\n"
                            "set_multicycle_path {0} -setup -from [get_cells {{{2}}}]\n"
                            "set_multicycle_path {1} -hold -from [get_cells {{{2}}}]\n",
                            cycles, cycles - 1, join(names, " "));
    return loops.empty()
               ? text
               : text + "\n# Each register's feedback path to itself has only one cycle.\n" + loops;
}

class SdcWriter {
public:
    SdcWriter(const Netlist& netlist, const Environment& environment)
        : netlist_(netlist), environment_(environment), wiring_(netlist), points_(netlist),
          clocks_(environment.clocks) {
        if (clocks_.empty())
            clocks_.push_back({"", netlist.clock ? std::vector{0U} : std::vector<std::uint32_t>()});
        for (std::uint32_t index = 0; index < clocks_.size(); ++index) {
            const Clock& clock = clocks_[index];
            std::vector<TimingPoint> pins = clock.pins;
            if (points_.objects(pins).empty())
                for (const std::uint32_t place : clock.inputs) pins.push_back({Kind::input, place});
            sources_.push_back(points_.objects(pins));
            points_.clocks.push_back({new_name(clock.name, index == environment.main_clock)});
        }
        add_divided_clocks();
    }

    [[nodiscard]] std::string clocks() const {
        std::array<std::string, 2> texts; // generated clocks come after their master clocks
        std::set<std::string> taken;
        for (std::uint32_t index = 0; index < clocks_.size(); ++index) {
            const Clock& clock = clocks_[index];
            const std::string& source = sources_[index];
            const std::optional<std::string> derivation =
                clock.derivation.empty() || source.empty()
                    ? std::nullopt
                    : points_.arguments({"", clock.derivation});
            const bool shares = !source.empty() && !taken.insert(source).second;
            std::string& text = texts[derivation ? 1 : 0];
            text += fmt::format("create_{}clock -name {}{}{}{}\n", derivation ? "generated_" : "",
                                names_[index], derivation.value_or(waveform(clock)),
                                shares && !derivation ? " -add" : "",
                                source.empty() ? "" : " " + source);
            if (!source.empty())
                text += fmt::format("set_clock_transition {} [get_clocks {}]\n",
                                    time(environment_.clock_slew_ps), names_[index]);
        }
        return texts[0] + texts[1];
    }

    /// Default delays, driving cells and loads for the ports that the user's commands leave
    /// unconstrained.
    [[nodiscard]] std::string ports() const {
        std::map<std::string, std::vector<std::string>> by_command;
        for (const bool input : {true, false}) {
            const auto& given = input ? environment_.input_timing : environment_.output_timing;
            std::uint32_t place = input && netlist_.clock ? 1 : 0;
            for (const NetPort& port : input ? netlist_.inputs : netlist_.outputs) {
                std::map<std::string, std::vector<std::string>> bits;
                for (std::size_t bit = 0; bit < port.bits.size(); ++bit, ++place) {
                    if (input && wiring_.carries_clock[port.bits[bit]]) continue;
                    const PortTiming timing =
                        given.contains(place) ? given.at(place) : PortTiming{};
                    for (const std::string& command :
                         input ? input_commands(timing) : output_commands(timing))
                        bits[command].push_back(port.bit_name(bit));
                }
                for (const auto& [command, names] : bits)
                    by_command[command].push_back(port.is_bus && names.size() == port.bits.size()
                                                      ? port.name + "[*]"
                                                      : join(names, " "));
            }
        }
        std::string text =
            environment_.input_timing.empty() && environment_.output_timing.empty()
                ? "\n# Each input comes from a flip-flop, and each output goes to one.\n"
                : "\n";
        for (const auto& [command, names] : by_command)
            text += command + " [get_ports {" + join(names, " ") + "}]\n";
        return text;
    }

    [[nodiscard]] std::string commands() const {
        std::string text;
        for (const auto& [point, level] : environment_.held)
            if (const std::string held = points_.objects({point}); !held.empty())
                text += fmt::format("set_case_analysis {:d} {}\n", level, held);
        for (const SdcCommand& command : environment_.commands)
            if (const std::optional<std::string> arguments = points_.arguments(command))
                text += command.name + *arguments + "\n";
        return text.empty() ? "" : "\n" + text;
    }

private:
    /// Declares a clock on each register output that clocks other registers. A register changes at
    /// most once per cycle, so its output has at most half its clock's frequency. Longer divider
    /// chains are also timed at half the frequency, which is conservative.
    void add_divided_clocks() {
        for (std::uint32_t clock = 0; clock < wiring_.clocks.size(); ++clock) {
            const NetId net = wiring_.clocks[clock];
            if (!wiring_.driver[net] || environment_.clock_on(netlist_, net) != nullptr) continue;
            const Clock* master = nullptr;
            std::optional<std::uint32_t> above = clock;
            for (std::size_t step = 0; master == nullptr && above && step < wiring_.clocks.size();
                 ++step)
                if ((above = wiring_.parent_of(netlist_, *above)))
                    master = environment_.clock_on(netlist_, wiring_.clocks[*above]);
            const std::uint32_t family =
                master != nullptr ? static_cast<std::uint32_t>(master - environment_.clocks.data())
                                  : environment_.main_clock;
            const Clock from = clocks_[family];
            clocks_.push_back(
                {"", {}, from.pace, 2 * from.period, from.rise, from.rise + from.period});
            sources_.push_back(points_.driver(wiring_.driver[net].value_or(PinRef())));
            points_.clocks[family].push_back(new_name("", false));
        }
    }

    /// Picks a unique SDC name for a clock. A name from an SDC file is kept if it is a plain
    /// identifier.
    std::string new_name(const std::string& own, bool is_main) {
        const std::size_t index = names_.size();
        const bool is_given =
            index < environment_.clocks.size() &&
            clocks_[index].pins.size() + (clocks_[index].pace == Clock::Pace::sdc ? 1 : 0) > 0;
        std::string name = is_given && is_plain_identifier(own) ? own
                           : is_main                            ? "clk"
                                                                : fmt::format("clk{}", index);
        while (std::ranges::count(names_, name) > 0) name += '_';
        return names_.emplace_back(name);
    }

    [[nodiscard]] std::string time(double time_ps) const {
        return fmt::format("{:.8g}", time_ps / netlist_.library->time_unit_ps);
    }

    [[nodiscard]] std::string waveform(const Clock& clock) const {
        const auto cycles = [&](double count) { return time(count * environment_.period_ps); };
        const bool square = clock.rise == 0 && clock.fall == clock.period / 2;
        return " -period " + cycles(clock.period) +
               (square
                    ? ""
                    : fmt::format(" -waveform {{{} {}}}", cycles(clock.rise), cycles(clock.fall)));
    }

    static const char* edge_flag(int edge) { return edge == rise ? "-rise" : "-fall"; }

    void add_delay(const char* command, const PortTiming& port, int edge, double delay_ps,
                   std::vector<std::string>& commands) const {
        if (!port.delay_ps[edge] && !port.has_path_limit)
            commands.push_back(fmt::format("{} {} {} -clock {}{}", command, edge_flag(edge),
                                           time(delay_ps), names_[environment_.main_clock],
                                           port.delay_ps[1 - edge] ? " -add_delay" : ""));
    }

    [[nodiscard]] std::vector<std::string> input_commands(const PortTiming& port) const {
        std::vector<std::string> commands;
        for (const int edge : {rise, fall})
            add_delay("set_input_delay", port, edge, environment_.input_delay_ps(edge), commands);
        if ((port.slew_ps[rise] && port.slew_ps[fall]) || environment_.has_ideal_ports)
            return commands;
        const liberty::StorageCell& usual = environment_.flip_flop;
        commands.push_back(fmt::format(
            "set_driving_cell{0} -lib_cell {1} -pin {2} -from_pin {3} -input_transition_rise {4} "
            "-input_transition_fall {4}",
            port.slew_ps[rise]   ? " -fall"
            : port.slew_ps[fall] ? " -rise"
                                 : "",
            usual.cell->name, usual.cell->outputs[usual.output].name,
            usual.cell->variable_name(usual.clock), time(environment_.clock_slew_ps)));
        return commands;
    }

    [[nodiscard]] std::vector<std::string> output_commands(const PortTiming& port) const {
        std::vector<std::string> commands;
        for (const int edge : {rise, fall}) {
            add_delay("set_output_delay", port, edge, environment_.output_setup_ps(edge), commands);
            if (!port.load_ff[edge])
                commands.push_back(fmt::format("set_load {} {:.7g}", edge_flag(edge),
                                               environment_.output_load().capacitance_ff[edge] /
                                                   netlist_.library->load_unit_ff));
        }
        return commands;
    }

    const Netlist& netlist_;
    const Environment& environment_;
    Connectivity wiring_;
    SdcPoints points_;
    std::vector<Clock> clocks_;        ///< The environment's clocks, and then the divided ones.
    std::vector<std::string> names_;   ///< Each clock's name in the SDC file.
    std::vector<std::string> sources_; ///< Each clock's source; empty for a virtual clock.
};

} // namespace

std::string write_sdc(const Netlist& netlist, const Environment& environment) {
    const SdcWriter writer(netlist, environment);
    return fmt::format("# In the library's units: {:g} ps and {:g} fF.\n",
                       netlist.library->time_unit_ps, netlist.library->load_unit_ff) +
           writer.clocks() + writer.commands() + writer.ports() +
           multi_cycle_paths(netlist, environment) + wire_loads(netlist, environment.wires);
}

} // namespace flmagen
