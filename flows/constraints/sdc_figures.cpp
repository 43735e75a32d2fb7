#include "flows/constraints/sdc_figures.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace flmagen {
namespace {

using Kind = TimingPoint::Kind;

/// A false path is treated as a multicycle path of this many cycles, which no logic exceeds.
constexpr double unbounded_cycles = 1000;

bool is_for_hold(const SdcCommand& command) {
    return (command.has("-min") || command.has("-hold") || command.has("-early")) &&
           !command.has("-setup");
}

double number_in(const SdcArgument* argument) {
    return argument != nullptr ? to_real(argument->text).value_or(0) : 0;
}

/// The command's positional value, such as the delay of set_input_delay.
double number_of(const SdcCommand& command) {
    for (const SdcArgument& argument : command.arguments)
        if (argument.flag.empty() && argument.objects.empty()) return number_in(&argument);
    return 0;
}

std::vector<TimingPoint> objects_after(const SdcCommand& command, std::string_view flag) {
    for (const SdcArgument& argument : command.arguments)
        if ((flag.empty() ? argument.flag.empty() : argument.flag.ends_with(flag)) &&
            !argument.objects.empty())
            return argument.objects;
    return {};
}

std::vector<int> edges_of(const SdcCommand& command) {
    if (command.has("-rise") == command.has("-fall")) return {liberty::fall, liberty::rise};
    return {command.has("-rise") ? liberty::rise : liberty::fall};
}

class FigureTaker {
public:
    FigureTaker(Constraints& constraints, const Netlist& design, const liberty::Library& library)
        : given_(constraints), design_(design), library_(library), ps_(library.time_unit_ps) {
        for (const SdcCommand& command : given_.commands)
            if (command.name == "set_clock_latency" && !is_for_hold(command))
                for (const TimingPoint& point : objects_after(command, ""))
                    if (point.kind == Kind::clock)
                        latencies_ps_[point.index][command.has("-source") ? 1 : 0] =
                            ps_ * number_of(command);
    }

    void take(const SdcCommand& command) {
        const std::string& name = command.name;
        if (is_for_hold(command)) return;
        if (name == "set_clock_transition")
            given_.given_clock_slew_ps =
                std::max(given_.given_clock_slew_ps.value_or(0), ps_ * number_of(command));
        if (name == "set_max_delay") limit_paths(command);
        for (const TimingPoint& point : objects_after(command, "")) {
            const bool is_input = point.kind == Kind::input;
            if (!is_input && point.kind != Kind::output) continue;
            const auto port = [&]() -> PortTiming& {
                return (is_input ? given_.input_timing : given_.output_timing)[point.index];
            };
            if (name.ends_with(is_input ? "set_input_delay" : "set_output_delay"))
                set_delay(command, port(), is_input);
            if (is_input && name == "set_driving_cell") set_driver(command, port());
            for (const int edge : edges_of(command)) {
                if (!is_input && name == "set_load")
                    port().load_ff[edge] = library_.load_unit_ff * number_of(command);
                if (!is_input || (name != "set_input_transition" && name != "set_drive")) continue;
                if (std::exchange(port().driver, nullptr) != nullptr) port().slew_ps = {};
                port().slew_ps[edge] = name == "set_drive" ? 0 : ps_ * number_of(command);
            }
        }
    }

private:
    [[nodiscard]] double latency_ps(std::uint32_t clock) const {
        const auto found = latencies_ps_.find(clock);
        return found == latencies_ps_.end() ? 0 : found->second[0] + found->second[1];
    }

    /// The simulator's clocks have no latency, so each delay is made relative to the edge that
    /// reaches the first clock's registers. If a port has several delays, the latest is kept.
    void set_delay(const SdcCommand& command, PortTiming& port, bool is_input) const {
        const std::vector<TimingPoint> clocks = objects_after(command, "-clock");
        const auto first = std::ranges::find_if(
            given_.clocks, [](const Clock& clock) { return !clock.inputs.empty(); });
        const double lead_ps =
            clocks.empty() || first == given_.clocks.end()
                ? 0
                : latency_ps(clocks[0].index) -
                      latency_ps(static_cast<std::uint32_t>(first - given_.clocks.begin()));
        const double delay_ps = ps_ * number_of(command) + (is_input ? lead_ps : -lead_ps);
        const double half_ps = clocks.empty() ? 0 : given_.clocks[clocks[0].index].period / 2;
        const bool falling = command.has("-clock_fall");
        const bool was_falling = port.from_falling_edge;
        for (const int edge : edges_of(command)) {
            std::optional<double>& held_ps = port.delay_ps[edge];
            if (command.name.starts_with("unset_")) {
                if (falling == was_falling) held_ps.reset();
            } else if (!command.has("-add_delay") || !held_ps ||
                       delay_ps + (falling ? half_ps : 0) >
                           *held_ps + (was_falling ? half_ps : 0)) {
                held_ps = delay_ps;
                port.from_falling_edge = falling;
            }
        }
    }

    void set_driver(const SdcCommand& command, PortTiming& port) const {
        const SdcArgument* name = command.find(command.has("-lib_cell") ? "-lib_cell" : "-cell");
        const liberty::Cell* cell = name != nullptr ? library_.find(name->text) : nullptr;
        if (cell == nullptr || cell->outputs.empty() || cell->outputs[0].arcs.empty())
            throw InputError("set_driving_cell: the library has no cell {} that can drive an input",
                             quote(name != nullptr ? name->text : ""));
        const auto pin = [&](const char* flag, const std::vector<liberty::Pin>& pins) {
            const SdcArgument* given = command.find(flag);
            const auto found = given != nullptr
                                   ? std::ranges::find(pins, given->text, &liberty::Pin::name)
                                   : pins.end();
            return found != pins.end() ? std::optional<int>(found - pins.begin()) : std::nullopt;
        };
        port.driver = cell;
        port.driver_output = pin("-pin", cell->outputs).value_or(0);
        port.driver_input = pin("-from_pin", cell->inputs);
        port.slew_ps = {ps_ * number_in(command.find("-input_transition_fall")),
                        ps_ * number_in(command.find("-input_transition_rise"))};
    }

    /// Marks the ports that a set_max_delay covers. Without -from it covers every input, and
    /// without -to every output.
    void limit_paths(const SdcCommand& command) {
        for (const Kind kind : {Kind::input, Kind::output}) {
            const bool is_input = kind == Kind::input;
            std::vector<TimingPoint> points = objects_after(command, is_input ? "from" : "to");
            if (points.empty())
                for (auto place = static_cast<std::uint32_t>(
                         all_bits(is_input ? design_.inputs : design_.outputs).size());
                     place-- > 0;)
                    points.push_back({kind, place});
            for (const TimingPoint& point : points)
                if (point.kind == kind)
                    (is_input ? given_.input_timing : given_.output_timing)[point.index]
                        .has_path_limit = true;
        }
    }

    Constraints& given_;
    const Netlist& design_;
    const liberty::Library& library_;
    double ps_;
    /// Each clock's network latency and source latency.
    std::map<std::uint32_t, std::array<double, 2>> latencies_ps_;
};

} // namespace

void take_figures(Constraints& constraints, const Netlist& design,
                  const liberty::Library& library) {
    FigureTaker taker(constraints, design, library);
    for (const SdcCommand& command : constraints.commands) taker.take(command);
}

void take_implied_cycles(Constraints& constraints, const Netlist& design) {
    std::map<std::uint32_t, double> relaxed; // by instance
    for (const SdcCommand& command : constraints.commands) {
        const bool is_false = command.name == "set_false_path";
        if ((is_false || command.name == "set_multicycle_path") && !is_for_hold(command) &&
            command.has("-from") && objects_after(command, "to").empty() &&
            objects_after(command, "through").empty() && edges_of(command).size() == 2)
            for (const TimingPoint& point : objects_after(command, "-from"))
                if (point.kind == Kind::cell || point.kind == Kind::pin)
                    relaxed[point.index] = is_false ? unbounded_cycles : number_of(command);
    }
    const Connectivity wiring(design);
    std::vector<double> periods;
    for (const NetId net : wiring.clocks) {
        const Clock* clock = constraints.clock_on(design, net);
        periods.push_back(clock != nullptr ? clock->period : 1);
    }
    for (std::uint32_t index = 0; index < design.instances.size(); ++index) {
        const Instance& instance = design.instances[index];
        if (!instance.cell->stores()) continue;
        const NetId clock = instance.inputs[instance.cell->clock_pin()];
        // Data from a slower clock may be captured by a faster one, so a slow clock earns no extra
        // time. Only a clock faster than the main one changes the budget.
        const double cycles =
            (wiring.carries_clock[clock] ? std::min(1.0, periods[wiring.clock_of[clock]]) : 1) *
            (relaxed.contains(index) ? relaxed.at(index) : 1);
        for (const NetId net : instance.outputs)
            if (cycles != 1) constraints.implied_cycles[net] = cycles;
    }
}

} // namespace flmagen
