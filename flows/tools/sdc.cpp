#include "flows/tools/sdc.hpp"

#include "base/text.hpp"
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
    std::string text = "\n# Each net's wire\n";
    for (NetId net = first_net; net < netlist.nets(); ++net)
        if (loads_ff[net] > 0)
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
        if (constraints.cycles_from(instance) == 1) continue;
        by_cycles[constraints.cycles_from(instance)].push_back(instance.name);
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
               : text + "\n# The loop that holds each of them still has one cycle.\n" + loops;
}

class SdcWriter {
public:
    SdcWriter(const Netlist& netlist, const Environment& environment)
        : netlist_(netlist), environment_(environment), wiring_(netlist),
          nets_(net_expressions(netlist)), driven_(driven_bits(netlist)),
          clocks_(environment.clocks) {
        if (clocks_.empty())
            clocks_.push_back(
                {"", netlist.clock ? std::optional(TimingPoint{Kind::input}) : std::nullopt});
        for (std::uint32_t clock = 0; clock < clocks_.size(); ++clock) families_.push_back(clock);
        for (const NetPort& port : netlist.outputs)
            for (std::size_t bit = 0; bit < port.bits.size(); ++bit)
                outputs_.push_back(port.bit_name(bit));
        add_divided_clocks();
    }

    [[nodiscard]] std::string clocks() const {
        std::string text;
        for (std::uint32_t index = 0; index < clocks_.size(); ++index) {
            const Clock& clock = clocks_[index];
            const auto cycles = [&](double count) { return time(count * environment_.period_ps); };
            const std::string source = clock.source ? source_of(*clock.source) : "";
            const bool square = clock.rise == 0 && clock.fall == clock.period / 2;
            text += fmt::format("create_clock -name {} -period {}{}{}\n", clock_name(index),
                                cycles(clock.period),
                                square ? ""
                                       : fmt::format(" -waveform {{{} {}}}", cycles(clock.rise),
                                                     cycles(clock.fall)),
                                source);
            if (!source.empty())
                text += fmt::format("set_clock_transition {} [get_clocks {}]\n",
                                    time(environment_.clock_slew_ps), clock_name(index));
            if (clock.uncertainty_ps != 0)
                text += fmt::format("set_clock_uncertainty -setup {} [get_clocks {}]\n",
                                    time(clock.uncertainty_ps), clock_name(index));
        }
        return text;
    }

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

    [[nodiscard]] std::string exceptions() const {
        std::string text;
        for (const PathException& exception : environment_.exceptions) {
            std::string line =
                exception.cycles == 0
                    ? "set_false_path"
                    : fmt::format("set_multicycle_path {} -setup{}", exception.cycles,
                                  exception.of_launching_clock ? " -start" : "");
            bool gone = false;
            const auto add = [&](const char* flag, const std::vector<TimingPoint>& points) {
                if (points.empty()) return;
                const std::string found = objects(points);
                gone = gone || found.empty();
                line += fmt::format(" {} {}", flag, found);
            };
            add("-from", exception.from);
            for (const std::vector<TimingPoint>& points : exception.through)
                add("-through", points);
            add("-to", exception.to);
            if (!gone) text += line + "\n";
        }
        return text.empty() ? "" : "\n" + text;
    }

private:
    /// A register changes once in a cycle of its clock at most, so its output has half that
    /// frequency at most. Longer chains are timed at the same pace, which errs on the safe side.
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
            clocks_.push_back({"", TimingPoint{Kind::stored, net}, from.pace, 2 * from.period,
                               from.rise, from.rise + from.period, from.uncertainty_ps});
            families_.push_back(family);
        }
    }

    [[nodiscard]] std::string time(double time_ps) const {
        return fmt::format("{:.8g}", time_ps / netlist_.library->time_unit_ps);
    }
    [[nodiscard]] std::string clock_name(std::uint32_t index) const {
        return index == environment_.main_clock ? "clk" : fmt::format("clk{}", index);
    }

    [[nodiscard]] std::string pin_name(std::uint32_t index, std::size_t pin) const {
        const Instance& instance = netlist_.instances[index];
        const std::size_t inputs = instance.inputs.size();
        return instance.name + "/" +
               (pin < inputs ? instance.cell->inputs[pin] : instance.cell->outputs[pin - inputs])
                   .name;
    }

    [[nodiscard]] std::string source_of(const TimingPoint& point) const {
        if (point.kind != Kind::stored && point.kind != Kind::net) return " " + objects({point});
        const std::optional<PinRef>& driver = wiring_.driver[point.index];
        if (!driver) return "";
        const auto inputs =
            static_cast<std::uint32_t>(netlist_.instances[driver->instance].inputs.size());
        return " " + objects({{Kind::pin, driver->instance, inputs + driver->pin}});
    }

    /// Empty if synthesis has left none of them.
    [[nodiscard]] std::string objects(const std::vector<TimingPoint>& points) const {
        std::map<std::string, std::vector<std::string>> names;
        for (const auto [kind, index, pin] : points) switch (kind) {
            case Kind::clock:
                for (std::uint32_t clock = 0; clock < clocks_.size(); ++clock)
                    if (families_[clock] == index) names["clocks"].push_back(clock_name(clock));
                break;
            case Kind::input: names["ports"].push_back(nets_[driven_[index]]); break;
            case Kind::output: names["ports"].push_back(outputs_[index]); break;
            case Kind::stored:
                if (const auto& driver = wiring_.driver[index])
                    names["cells"].push_back(netlist_.instances[driver->instance].name);
                break;
            case Kind::cell: names["cells"].push_back(netlist_.instances[index].name); break;
            case Kind::pin: names["pins"].push_back(pin_name(index, pin)); break;
            case Kind::net: names["nets"].push_back(nets_[index]); break;
            }
        std::vector<std::string> lists;
        lists.reserve(names.size());
        for (const auto& [type, list] : names)
            lists.push_back(fmt::format("[get_{} {{{}}}]", type, join(list, " ")));
        return lists.size() > 1 ? "[concat " + join(lists, " ") + "]" : join(lists, "");
    }

    static const char* edge_flag(int edge) { return edge == rise ? "-rise" : "-fall"; }

    [[nodiscard]] std::string delay(const char* command, const PortTiming& port, int edge,
                                    double otherwise_ps) const {
        return fmt::format("{} {} {} -clock {}{}", command, edge_flag(edge),
                           time(port.delay_ps[edge].value_or(otherwise_ps)),
                           clock_name(port.clock.value_or(environment_.main_clock)),
                           port.from_falling_edge ? " -clock_fall" : "");
    }

    [[nodiscard]] std::string driving_cell(const PortTiming& port) const {
        const liberty::StorageCell& usual = environment_.flip_flop;
        const bool given = port.driver != nullptr;
        const liberty::Cell& cell = given ? *port.driver : *usual.cell;
        const std::optional<int> input = given ? port.driver_input : usual.clock;
        const auto slew = [&](int edge) {
            return time(given ? port.slew_ps[edge].value_or(0) : environment_.clock_slew_ps);
        };
        return fmt::format("set_driving_cell -lib_cell {} -pin {}{} -input_transition_rise {} "
                           "-input_transition_fall {}",
                           cell.name, cell.outputs[given ? port.driver_output : usual.output].name,
                           input ? " -from_pin " + cell.variable_name(*input) : "", slew(rise),
                           slew(fall));
    }

    [[nodiscard]] std::vector<std::string> input_commands(const PortTiming& port) const {
        std::vector<std::string> commands;
        for (const int edge : {rise, fall}) {
            commands.push_back(
                delay("set_input_delay", port, edge, environment_.input_delay_ps(edge)));
            if (const auto& slew_ps = port.slew_ps[edge]; slew_ps && port.driver == nullptr)
                commands.push_back(
                    fmt::format("set_input_transition {} {}", edge_flag(edge), time(*slew_ps)));
        }
        if (port.driver != nullptr || !port.slew_ps[rise] || !port.slew_ps[fall])
            commands.push_back(driving_cell(port));
        return commands;
    }

    [[nodiscard]] std::vector<std::string> output_commands(const PortTiming& port) const {
        std::vector<std::string> commands;
        for (const int edge : {rise, fall}) {
            commands.push_back(
                delay("set_output_delay", port, edge, environment_.output_setup_ps(edge)));
            commands.push_back(fmt::format(
                "set_load {} {:.7g}", edge_flag(edge),
                port.load_ff[edge].value_or(environment_.output_load().capacitance_ff[edge]) /
                    netlist_.library->load_unit_ff));
        }
        return commands;
    }

    const Netlist& netlist_;
    const Environment& environment_;
    Connectivity wiring_;
    std::vector<std::string> nets_;
    std::vector<NetId> driven_;
    std::vector<std::string> outputs_;
    std::vector<Clock> clocks_;
    /// Of each clock, the listed one that it is divided from.
    std::vector<std::uint32_t> families_;
};

} // namespace

std::string write_sdc(const Netlist& netlist, const Environment& environment) {
    const SdcWriter writer(netlist, environment);
    return fmt::format("# In the library's units: {:g} ps and {:g} fF.\n",
                       netlist.library->time_unit_ps, netlist.library->load_unit_ff) +
           writer.clocks() + writer.ports() + multi_cycle_paths(netlist, environment) +
           writer.exceptions() + wire_loads(netlist, environment.wires);
}

} // namespace flmagen
