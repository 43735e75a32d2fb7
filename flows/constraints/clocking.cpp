#include "flows/constraints/clocking.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/constraints/clock_finder.hpp"
#include "flows/constraints/ports.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace flmagen {
namespace {

using Kind = TimingPoint::Kind;
using liberty::Cell;

/// The most that a clock may be faster than the main one. Beyond that, its edges would fill the
/// memory within one main cycle.
constexpr double most_clock_ratio = 4096;

struct GivenClock {
    std::size_t place;
    std::optional<double> mhz;
};

GivenClock parse_clock(const std::string& text, const Netlist& design) {
    const std::size_t equals = find_input_bit(design, text) ? std::string::npos : text.rfind('=');
    const std::string name = text.substr(0, equals);
    const std::optional<std::size_t> place = find_input_bit(design, name);
    if (!place) {
        std::vector<std::string> names;
        for (const NetPort& port : design.inputs) names.push_back(port.bit_name(0));
        throw InputError("--clock {} is not a one-bit input of {}, nor a bit of a bus{}",
                         quote(name), quote(design.name), spelling_hint(name, names));
    }
    if (equals == std::string::npos) return {*place, std::nullopt};
    const std::optional<double> mhz = to_real(text.substr(equals + 1));
    if (!mhz || *mhz < 0.01 || *mhz > 1e6)
        throw InputError(
            "--clock {} needs a frequency from 0.01 to 1e6 MHz after the =, as in clk=100",
            quote(text));
    return {*place, mhz};
}

/// Scales the edge times too, so that the duty cycle and phase are kept.
void set_period(Clock& clock, double period) {
    clock.rise *= period / clock.period;
    clock.fall *= period / clock.period;
    clock.period = period;
}

/// Adds false paths between an unrelated clock and each clock of another frequency. Their phase
/// relation is unknown, so paths between them cannot be timed.
void part_clocks(Constraints& constraints, const std::vector<bool>& unrelated) {
    const std::vector<Clock>& clocks = constraints.clocks;
    for (std::uint32_t one = 0; one < clocks.size(); ++one)
        for (std::uint32_t other = 0; other < clocks.size(); ++other)
            if ((unrelated[one] || unrelated[other]) && clocks[one].period != clocks[other].period)
                constraints.commands.push_back(
                    {"set_false_path",
                     {{"-from", "", {{Kind::clock, one}}}, {"-to", "", {{Kind::clock, other}}}}});
}

/// Marks the design's clocks. If the first has a port of its own, it moves out of the inputs to the
/// front of simulated_bits, and the input indices in `constraints` are renumbered to match.
void take_clocks(Netlist& design, const std::vector<std::size_t>& places,
                 Constraints& constraints) {
    const std::vector<NetId> before = stimulus_bits(design);
    if (!places.empty())
        for (const NetPort& port : std::vector(design.inputs))
            if (port.bits[0] == before[places[0]]) design.take_clock(port.name);
    const auto moved = [&](std::size_t place) {
        return static_cast<std::uint32_t>(!design.clock || place > places[0] ? place
                                          : place == places[0]               ? 0
                                                                             : place + 1);
    };
    const std::size_t taken = design.clock ? 1 : 0;
    for (const std::size_t place : std::span(places).subspan(taken))
        design.clock_places.push_back(moved(place) - taken);
    constraints.for_each_point([&](TimingPoint& point) {
        if (point.kind == Kind::input) point.index = moved(point.index);
    });
    for (const auto& [place, timing] : std::exchange(constraints.input_timing, {}))
        constraints.input_timing[moved(place)] = timing;
    for (Clock& clock : constraints.clocks)
        for (std::uint32_t& place : clock.inputs) place = moved(place);
}

/// If the first clock drives no register, as with a PLL's reference, the first clock that comes
/// from a macro becomes the main one, whose cycles are the operations.
void lead_with_clock_of_registers(std::vector<std::size_t>& places, Netlist design) {
    const std::size_t inputs = all_bits(design.inputs).size();
    const auto made =
        std::ranges::find_if(places, [&](std::size_t place) { return place >= inputs; });
    if (made == places.end()) return;
    design.clock_places = places;
    const Connectivity wiring(design);
    if (std::ranges::none_of(design.instances, [&](const Instance& instance) {
            return instance.cell->stores() &&
                   wiring.clock_of[instance.inputs[instance.cell->clock_pin()]] == 0;
        }))
        std::rotate(places.begin(), made, made + 1);
}

} // namespace

std::string name_of_clock(const Netlist& design, NetId net) {
    for (const auto [hidden, output] : recorded_nets(design))
        if (hidden == net) return design.net_names[output];
    return design.net_names[net];
}

Constraints settle_clocks(Netlist& design, const ClockOptions& options, SdcFile sdc,
                          double default_mhz, std::vector<std::string>& warnings) {
    warnings.insert(warnings.end(), sdc.warnings.begin(), sdc.warnings.end());
    Constraints constraints = std::move(sdc.constraints);
    std::vector<Clock>& clocks = constraints.clocks;
    const std::size_t from_file = clocks.size();
    const std::optional<double> freq_mhz = options.freq_mhz;
    const std::vector<NetId> bits = stimulus_bits(design);
    const auto add_clock = [&](const std::string& name, const std::vector<std::uint32_t>& inputs) {
        set_period(clocks.emplace_back(
                       Clock{name, inputs, freq_mhz ? Clock::Pace::freq : Clock::Pace::usual}),
                   1e6 / freq_mhz.value_or(default_mhz));
    };
    const auto clock_at = [&](std::size_t place) {
        const auto index = static_cast<std::uint32_t>(
            std::ranges::find_if(
                clocks,
                [&](const Clock& clock) { return std::ranges::count(clock.inputs, place) > 0; }) -
            clocks.begin());
        if (index == clocks.size())
            add_clock(name_of_clock(design, bits[place]), {static_cast<std::uint32_t>(place)});
        return index;
    };
    std::vector<std::size_t> places;
    bool freq_is_used = false;
    for (const std::string& text : split(join(options.clocks, ","), ",")) {
        const auto [place, mhz] = parse_clock(text, design);
        if (std::ranges::count(places, place) > 0)
            throw InputError("--clock names {} twice", quote(design.net_names[bits[place]]));
        places.push_back(place);
        const std::uint32_t index = clock_at(place);
        if (!mhz) continue;
        set_period(clocks[index], 1e6 / *mhz);
        clocks[index].pace = Clock::Pace::flag;
    }
    const bool first_is_named = !places.empty();
    for (const Clock& clock : clocks)
        for (const std::uint32_t place : clock.inputs)
            if (std::ranges::count(places, place) == 0) places.push_back(place);
    places = with_found_clocks(std::move(places), design, options);
    if (!first_is_named && bits.size() > all_bits(design.inputs).size())
        lead_with_clock_of_registers(places, design);
    for (const std::size_t place : places) clock_at(place);
    if (clocks.empty()) add_clock("", {});
    constraints.main_clock = places.empty() ? 0 : clock_at(places[0]);

    const Clock main = clocks[constraints.main_clock];
    constraints.period_ps = main.period;
    for (Clock& clock : clocks) {
        freq_is_used = freq_is_used || clock.pace == Clock::Pace::freq;
        set_period(clock, clock.period / main.period);
        if (clock.period * most_clock_ratio < 1)
            throw InputError(
                "the clock {} is over {} times as fast as the first; name it first in --clock",
                quote(clock.name), most_clock_ratio);
    }
    if (freq_mhz && !freq_is_used) {
        constraints.period_ps = 1e6 / *freq_mhz;
        clocks[constraints.main_clock].pace = Clock::Pace::freq;
        if (std::abs(constraints.period_ps / main.period - 1) > 1e-6)
            warnings.push_back(fmt::format(
                "--freq replaces the {:g} MHz of the clock {}{}", 1e6 / main.period,
                quote(main.name), clocks.size() > 1 ? ", and scales the others alike" : ""));
    }
    std::vector<bool> unrelated(from_file);
    unrelated.resize(clocks.size(), true);
    part_clocks(constraints, unrelated);
    take_clocks(design, places, constraints);
    return constraints;
}

void follow_recorded_clocks(Constraints& constraints, const Netlist& design,
                            const std::vector<std::optional<double>>& periods) {
    const std::vector<NetId> nets = design.clock_nets();
    std::vector<bool> unrelated(constraints.clocks.size());
    for (std::size_t i = 1; i < nets.size(); ++i) {
        const std::size_t index = constraints.clock_on(design, nets[i]) - constraints.clocks.data();
        Clock& clock = constraints.clocks[index];
        unrelated[index] = std::exchange(clock.pace, Clock::Pace::recorded) != Clock::Pace::sdc;
        const double period = periods[i].value_or(1) / periods[0].value_or(1);
        if (!periods[0] || !periods[i] || index == constraints.main_clock) continue;
        // A macro's clock that the recording contradicts no longer follows from its reference.
        if (std::abs(period / clock.period - 1) > 1e-3)
            for (Clock& other : constraints.clocks)
                if (!other.inputs.empty()) other.derivation.clear();
        set_period(clock, period);
    }
    part_clocks(constraints, unrelated);
}

bool clocks_are_free(const Constraints& constraints) {
    return constraints.clocks[constraints.main_clock].pace == Clock::Pace::usual &&
           std::ranges::all_of(constraints.clocks, [](const Clock& clock) {
               return clock.pace == Clock::Pace::usual || clock.pace == Clock::Pace::recorded;
           });
}

std::vector<ClockReport> describe_clocks(const Netlist& netlist, const Constraints& constraints) {
    const Connectivity wiring(netlist);
    std::vector<ClockReport> reports;
    for (std::uint32_t index = 0; index < wiring.clocks.size(); ++index) {
        const NetId net = wiring.clocks[index];
        const Clock* clock = constraints.clock_on(netlist, net);
        ClockReport& report = reports.emplace_back(
            ClockReport{clock != nullptr ? clock->name : name_of_clock(netlist, net), "divided"});
        if (const auto parent = wiring.parent_of(netlist, index))
            report.source += " from " + netlist.net_names[wiring.clocks[*parent]];
        if (clock == nullptr || wiring.driver[net]) continue;
        constexpr std::array paces = {"the default",       "--freq",
                                      "--clock",           "the SDC file",
                                      "the activity file", "the fastest that is met"};
        report.source = paces[static_cast<std::size_t>(clock->pace)];
        // its edges are counted instead
        if (index > 0 && clock->pace == Clock::Pace::recorded) continue;
        report.frequency_mhz =
            to_real(fmt::format("{:.9g}", 1e6 / constraints.period_ps / clock->period));
    }
    for (const Instance& instance : netlist.instances)
        if (instance.cell->stores() && instance.cell->kind != Cell::Kind::clock_gate &&
            !instance.outputs.empty())
            if (const NetId net = instance.inputs[instance.cell->clock_pin()];
                wiring.carries_clock[net])
                ++reports[wiring.clock_of[net]].registers;
    return reports;
}

} // namespace flmagen
