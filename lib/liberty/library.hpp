// A cell library in fixed units: ps, fF, fJ, pW and um2.
#pragma once

#include "liberty/expression.hpp"
#include "liberty/table.hpp"

#include <array>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace flmagen::liberty {

/// A value for each direction, indexed by the level that the transition ends at.
template <class Value>
using ByEdge = std::array<Value, 2>;
inline constexpr int fall = 0;
inline constexpr int rise = 1;

enum class Sense { positive, negative, either };

/// No cell spends 1 nJ on a transition, and the simulators' sums rely on that.
inline constexpr double most_transition_fj = 1e6;

/// A path through a cell to an output.
struct Arc {
    enum class Type {
        combinational,
        rising_edge,
        falling_edge,
        clear,
        preset,
        three_state_enable,
        three_state_disable
    };
    int from = 0; ///< The related pin's variable; it may be another output.
    Type type = Type::combinational;
    Sense sense = Sense::either;
    Expression when;
    ByEdge<Table> delay_ps;
    ByEdge<Table> slew_ps;

    /// Whether this edge of the related pin can cause this edge of the output.
    [[nodiscard]] bool carries(int from_edge, int to_edge) const;
};

struct Setup {
    int clock = 0; ///< The related pin's variable.
    int clock_edge = rise;
    ByEdge<Table> time_ps;
    /// A recovery check on a clear or preset, and not a setup check on data.
    bool recovery = false;
};

struct Power {
    int from = -1; ///< The related pin's variable, if there is one.
    std::string rail;
    Expression when;
    ByEdge<Table> energy_fj;
};

struct Leakage {
    std::string rail;
    Expression when;
    float power_pw = 0;
};

struct Pin {
    std::string name;
    ByEdge<float> capacitance_ff{}; ///< The largest capacitance over the states of the other pins.
    ByEdge<float> lightest_ff{};
    /// The probability that toggling this pin toggles an output, averaged over states and outputs.
    /// A register's function does not give this, so its pins get 0.5.
    float sensitivity = 0.5;
    float max_load_ff = 0; ///< This limit and the next are 0 if the library sets none.
    float max_slew_ps = 0;
    /// The swing of an output that has its own supply rails, or 0 for the library's voltage.
    float swing_v = 0;
    Expression function;
    Expression three_state; ///< While this holds, the output floats.

    std::vector<Arc> arcs;
    std::vector<Setup> setups;
    std::vector<Power> powers;

    [[nodiscard]] double mean_capacitance_ff() const {
        return (capacitance_ff[fall] + capacitance_ff[rise]) / 2.0;
    }
    /// The capacitance, weighted by `sensitivity`. A pin's load is largest when it toggles an
    /// output, whose swing then couples back to it (the Miller effect).
    [[nodiscard]] double typical_ff() const {
        return sensitivity * mean_capacitance_ff() +
               (1 - sensitivity) * (lightest_ff[fall] + lightest_ff[rise]) / 2.0;
    }
};

/// In a cell's expressions input i is bit i, and the outputs and the stored bit follow.
inline constexpr int max_inputs = 12;
inline constexpr int max_outputs = 2;
inline constexpr int first_output_variable = 16;
inline constexpr int stored_variable = 30;
inline constexpr int stored_inverse_variable = 31;

/// What a netlist connects to: one pin, or a bus of them, least significant first.
struct Port {
    std::string name;
    std::vector<std::string> pins;      ///< As the cell's parts name them.
    std::vector<std::string> written{}; ///< The same pins as the library writes them, as in D[3].
    bool is_bus = false;
};

struct Cell {
    /// A clock gate is a latch, plus a gate that combines the latch's output with the clock. A
    /// composite cell is split into parts for simulation. A macro has no function, and is split
    /// into one part for each pin.
    enum class Kind { combinational, flip_flop, latch, clock_gate, composite, macro, unsupported };

    std::string name;
    Kind kind = Kind::combinational;
    std::string unsupported_because;
    bool faulty = false; ///< Whether it is unsupported because its description is malformed.
    /// The cell's Liberty attributes and features that flmagen does not apply.
    std::set<std::string> ignored;
    /// The corner of its own file, if that is not the corner of the standard cells.
    std::string other_corner;
    double area_um2 = 0;
    bool dont_use = false;
    /// A technology-independent gate, which is in no library and has yet to be mapped.
    bool generic = false;
    std::vector<Pin> inputs;
    std::vector<Pin> outputs;
    std::vector<std::string> supply_pins;
    std::vector<std::string> ground_pins; ///< The supply pins that are at ground.
    std::vector<Leakage> leakages;
    float default_leakage_pw = 0;

    Expression clock; ///< A flip-flop stores when this rises, a latch while it is true.
    Expression data;
    Expression clear;
    Expression preset;
    bool stored_if_cleared_and_preset = false;
    int gate_enable = -1; ///< The index of a clock gate's enable input.
    /// The shortest clock period that its period and pulse-width checks allow.
    float shortest_period_ps = 0;
    float hold_ps = 0; ///< The longest of its hold and removal times, at the fastest slews.

    std::vector<Port> ports; ///< The ports of a composite cell, which has no pins of its own.
    /// The parts of a composite cell, in which pins of the same name are connected. Only one part
    /// has a shared input's load and tables, and the first part has the area and the leakage.
    std::vector<Cell> parts;
    std::string whole; ///< The name of the cell that this is a part of.
    int part = 0;
    /// A macro's output copies this virtual input, which belongs to no port. Recorded activity must
    /// drive it.
    int recorded_input = -1;
    std::uint32_t macro_clocks = 0; ///< A bit mask of the inputs that are a macro's clock pins.

    [[nodiscard]] bool has_three_state() const;
    /// Whether it is one cell with a function, whose outputs are always driven.
    [[nodiscard]] bool is_plain() const;
    /// Whether it is a clock gate that passes the high pulses while any other input is high.
    [[nodiscard]] bool is_usual_clock_gate() const;

    [[nodiscard]] bool stores() const { return !clock.empty(); }
    [[nodiscard]] bool is_clock_pin(std::size_t input) const {
        return (clock.support() | macro_clocks) >> input & 1;
    }
    /// The first input that the clock depends on.
    [[nodiscard]] int clock_pin() const;
    /// Every variable's value, the outputs included.
    [[nodiscard]] std::uint32_t variables(std::uint32_t input_bits, bool stored) const;
    /// The stored bit once the inputs have gone from `before` to `after`.
    [[nodiscard]] bool next_stored(std::uint32_t before, std::uint32_t after, bool stored) const;
    [[nodiscard]] std::string variable_name(int variable) const;
    [[nodiscard]] double leakage_pw(std::uint32_t variable_values) const;
    /// The internal-energy tables for an edge of `pin`, each with its weight. Their weighted sum is
    /// the energy from all rails. `from` is the variable that causes the edge, or -1 for the pin's
    /// own tables.
    [[nodiscard]] static std::vector<std::pair<const Table*, float>>
    energy_tables(const Pin& pin, int from, int edge, std::uint32_t variable_values);
};

/// How delays and slews were measured, in percent of the supply.
struct Thresholds {
    ByEdge<float> input{50, 50};
    ByEdge<float> output{50, 50};
    ByEdge<float> slew_low{20, 20};
    ByEdge<float> slew_high{80, 80};
    float slew_derate = 1;

    /// The mean time of a straight ramp from rail to rail, for these slews from the tables.
    [[nodiscard]] double full_swing_ps(const ByEdge<double>& slew_ps) const;
    bool operator==(const Thresholds&) const = default;
};

struct Library {
    std::string origin; ///< "file:line" of the first library group, for messages.
    double voltage_v = 0;
    double temperature_c = 25;
    double process = 1;
    Thresholds thresholds;
    /// The units of the original file. The libraries that flmagen writes for the tools keep them,
    /// so that the numbers in an SDC file mean the same with either library.
    double time_unit_ps = 1;
    double load_unit_ff = 1;
    std::map<std::string, Cell, std::less<>> cells;

    [[nodiscard]] const Cell* find(std::string_view name) const;
    /// C V^2 / 2.
    [[nodiscard]] double switching_fj(double load_ff) const {
        return load_ff * voltage_v * voltage_v / 2;
    }
    [[nodiscard]] double switching_fj(double load_ff, const Pin& driver) const {
        return driver.swing_v > 0 ? load_ff * driver.swing_v * driver.swing_v / 2
                                  : switching_fj(load_ff);
    }
};

} // namespace flmagen::liberty
