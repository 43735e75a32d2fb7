#include "flows/constraints/clock_finder.hpp"

#include "base/text.hpp"
#include "flows/constraints/ports.hpp"

#include <algorithm>
#include <span>

namespace flmagen {
namespace {

using liberty::Cell;

/// True for names like clk, sys_clock and ck, but not for clk_en or clock_select.
bool sounds_like_clock(const std::string& port) {
    const std::string name = lower_case(port);
    const auto has = [&](const char* word) { return name.find(word) != std::string::npos; };
    return (has("clk") || has("clock") || name == "ck") && !has("_en") && !has("clken") &&
           !has("sel") && !has("gate");
}

class ClockFinder {
public:
    ClockFinder(const Netlist& design, const ClockOptions& options)
        : design_(design), wiring_(design), bits_(stimulus_bits(design)), excluded_(design.nets()) {
        // An input that has a range or is a reset cannot be a clock.
        for (const std::string& text : options.data_inputs)
            if (const auto place = find_input_bit(design, text.substr(0, text.rfind('='))))
                excluded_[bits_[*place]] = true;
        // The outputs of a clocked macro, such as a RAM, are data.
        for (const Instance& instance : design.instances)
            if (const int pin = instance.cell->recorded_input; pin >= 0 && instance.is_clocked())
                is_data_.insert(instance.inputs[pin]);
        only_latches_ = std::ranges::none_of(design.instances, [](const Instance& instance) {
            return instance.cell->kind == Cell::Kind::flip_flop;
        });
    }

    /// Adds clock inputs, the most certain first: those that reach a clock pin through only buffers
    /// and inverters, and then those that reach one through gates. In the first group, the input
    /// that clocks the most registers leads.
    void complete(std::vector<std::size_t>& places) const {
        const std::size_t given = places.size();
        std::vector<std::size_t> registers(design_.nets());
        for (const Instance& instance : design_.instances)
            if (needs_clock(instance))
                ++registers[source_of(instance.inputs[instance.cell->clock_pin()])];
        const auto add = [&](std::size_t place) {
            if (!excluded_[bits_[place]] && std::ranges::count(places, place) == 0)
                places.push_back(place);
        };
        for (std::size_t place = 0; place < bits_.size(); ++place)
            if (registers[bits_[place]] > 0) add(place);
        std::ranges::stable_sort(std::span(places).subspan(given), std::greater(),
                                 [&](std::size_t place) { return registers[bits_[place]]; });
        const std::vector<bool> cone = cone_of_registers({});
        for (std::size_t place = 0; place < bits_.size(); ++place)
            if (cone[bits_[place]] &&
                (is_from_macro(place) ? !is_data_.contains(bits_[place])
                                      : sounds_like_clock(design_.net_names[bits_[place]])))
                add(place);
        // If a register still has no clock, not even a divided one, the first eligible input in its
        // clock pin's fan-in cone becomes a clock.
        for (std::size_t before = SIZE_MAX; std::exchange(before, places.size()) != places.size() &&
                                            (places.empty() || !only_latches_);) {
            const std::vector<bool> lacking = cone_of_registers(places);
            for (std::size_t place = 0; place < bits_.size() && places.size() == before; ++place)
                if (lacking[bits_[place]]) add(place);
        }
    }

private:
    [[nodiscard]] bool is_from_macro(std::size_t place) const { return place >= input_bits_; }

    /// A latch's enable may be data, so a latch needs no clock. But in a design that has latches
    /// and no flip-flops, the enables are the clocks.
    [[nodiscard]] bool needs_clock(const Instance& instance) const {
        return instance.is_clocked() && (only_latches_ || instance.cell->kind != Cell::Kind::latch);
    }

    [[nodiscard]] NetId source_of(NetId net) const {
        while (const auto& driver = wiring_.driver[net]) {
            const Instance& instance = design_.instances[driver->instance];
            if (const int pin = instance.cell->recorded_input; pin >= 0)
                return instance.inputs[pin];
            if (instance.inputs.size() != 1 || instance.cell->stores() || instance.loop_pins != 0)
                break;
            net = instance.inputs[0];
        }
        return net;
    }

    /// Marks the fan-in cones of the clock pins that none of the clocks in `places` reaches.
    [[nodiscard]] std::vector<bool>
    cone_of_registers(const std::vector<std::size_t>& places) const {
        std::vector<bool> running(design_.nets());
        for (const std::size_t place : places) running[bits_[place]] = true;
        for (const std::uint32_t index : wiring_.order) {
            const Instance& instance = design_.instances[index];
            const bool runs =
                instance.cell->stores() ? !places.empty()
                : instance.cell->recorded_input >= 0
                    ? running[instance.inputs[instance.cell->recorded_input]]
                    : std::ranges::any_of(instance.inputs, [&](NetId net) { return running[net]; });
            for (const NetId net : instance.outputs) running[net] = runs;
        }
        std::vector<bool> cone(design_.nets());
        for (const Instance& instance : design_.instances)
            if (needs_clock(instance))
                if (const NetId net = instance.inputs[instance.cell->clock_pin()]; !running[net])
                    cone[net] = true;
        mark_cone(design_, wiring_, cone);
        return cone;
    }

    const Netlist& design_;
    Connectivity wiring_;
    std::vector<NetId> bits_;
    std::vector<bool> excluded_;
    std::size_t input_bits_ = all_bits(design_.inputs).size();
    std::set<NetId> is_data_;
    bool only_latches_;
};

} // namespace

std::vector<std::size_t> with_found_clocks(std::vector<std::size_t> places, const Netlist& design,
                                           const ClockOptions& options) {
    ClockFinder(design, options).complete(places);
    return places;
}

} // namespace flmagen
