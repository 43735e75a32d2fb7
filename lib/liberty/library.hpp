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
    bool recovery = false; ///< Of a clear or preset that is released, and not of data.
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
    ByEdge<float> capacitance_ff{}; ///< At its heaviest, over the states of the other pins.
    ByEdge<float> lightest_ff{};
    /// The share of states and outputs in which it turns the output over. A register's function
    /// does not tell, so its pins get a half.
    float sensitivity = 0.5;
    float max_load_ff = 0; ///< 0 for no limit, as below.
    float max_slew_ps = 0;
    float swing_v = 0; ///< Of an output on rails of its own; 0 for the library's voltage.
    Expression function;
    Expression three_state; ///< While this holds, the output floats.

    std::vector<Arc> arcs;
    std::vector<Setup> setups;
    std::vector<Power> powers;

    [[nodiscard]] double mean_capacitance_ff() const {
        return (capacitance_ff[fall] + capacitance_ff[rise]) / 2.0;
    }
    /// A pin is heaviest when it turns an output over, whose swing then couples back to it.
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
    /// A clock gate is a latch, and a gate that joins it with the clock. A composite cell is
    /// simulated as its parts. Those of a macro, which has no function, stand for one pin each.
    enum class Kind { combinational, flip_flop, latch, clock_gate, composite, macro, unsupported };

    std::string name;
    Kind kind = Kind::combinational;
    std::string unsupported_because;
    bool faulty = false;           ///< Unsupported since its description is wrong.
    std::set<std::string> ignored; ///< What the library says of it that flmagen does not apply.
    /// The corner of its own file, if that is not the corner of the standard cells.
    std::string other_corner;
    double area_um2 = 0;
    bool dont_use = false;
    bool generic = false; ///< A bare function that no library has, and that has yet to be mapped.
    std::vector<Pin> inputs;
    std::vector<Pin> outputs;
    std::vector<std::string> supply_pins;
    std::vector<std::string> ground_pins; ///< Those of them that are at ground.
    std::vector<Leakage> leakages;
    float default_leakage_pw = 0;

    Expression clock; ///< A flip-flop stores when this rises, a latch while it is true.
    Expression data;
    Expression clear;
    Expression preset;
    bool stored_if_cleared_and_preset = false;
    int gate_enable = -1;         ///< A clock gate's enable among its inputs.
    float shortest_period_ps = 0; ///< By its limits on the clock's period and pulses.
    float hold_ps = 0; ///< The longest of its hold and removal times, at the sharpest edges.

    std::vector<Port> ports; ///< Of a composite cell, which has no pins of its own.
    /// Their pins are joined by name. Only one part has a shared input's load and tables, and the
    /// first has the area and the leakage.
    std::vector<Cell> parts;
    std::string whole; ///< The name of the cell that this is a part of.
    int part = 0;
    /// A macro's output follows this input, which is in no port: a recording must drive it.
    int recorded_input = -1;
    std::uint32_t macro_clocks = 0; ///< The inputs that are a macro's clock pins.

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
    /// The rails' sum for an edge of `pin`, caused by the variable `from` (-1 for the pin's own
    /// tables), as the tables that apply and the weight of each.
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
    /// The file's own units. What is written for the tools keeps them, so that an SDC file means
    /// the same with the original library.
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
