// Finds the cells that synthesis needs by what they compute, never by name.
#pragma once

#include "liberty/library.hpp"

#include <memory>
#include <optional>

namespace flmagen::liberty {

/// Synthesis leaves wider gates alone: they are slow, and their tables are most of a library.
inline constexpr std::size_t max_gate_inputs = 6;

/// Bit i is an output's value when the inputs are the bits of i.
using Truth = std::uint64_t;
inline constexpr Truth inverter_truth = 0b01;

/// For a combinational cell of up to max_gate_inputs.
Truth truth_of(const Cell& cell, std::size_t output = 0);

bool is_buffer(const Cell& cell);
/// Whether it is a whole cell that computes one or two outputs from up to max_gate_inputs, with no
/// state.
inline bool is_gate(const Cell& cell) {
    return cell.kind == Cell::Kind::combinational && cell.whole.empty() && !cell.inputs.empty() &&
           cell.inputs.size() <= max_gate_inputs && !cell.outputs.empty() &&
           cell.outputs.front().three_state.empty() && cell.outputs.back().three_state.empty();
}

struct AdderCell {
    const Cell* cell = nullptr;
    int sum = 0; ///< Which output; the other is the carry.
    bool sum_inverted = false;
    bool carry_inverted = false;
};

/// A rising-edge flip-flop, a latch or a clock gate, with its other inputs tied off.
struct StorageCell {
    const Cell* cell = nullptr;
    int clock = 0;
    int data = 0;
    int output = 0;
    bool inverted = false;
    std::uint32_t tied_high = 0; ///< Of the other inputs.
};

/// How to wire the cell as a plain register of this kind, which stores on the clock's `level`.
std::optional<StorageCell> as_storage(const Cell& cell, Cell::Kind kind, bool level);

struct Catalog {
    std::shared_ptr<const Library> library;
    std::vector<const Cell*> usable; ///< Smallest first, as in every list here.
    std::vector<const Cell*> gates;  ///< Combinational, with one output.
    std::vector<const Cell*> inverters;
    std::vector<const Cell*> buffers;
    std::array<const Cell*, 2> ties{}; ///< Low and high; null if the library has none.
    std::optional<AdderCell> full_adder;
    std::optional<AdderCell> half_adder;
    StorageCell flip_flop;
    /// Stands for `flip_flop` on the ports where the library has none: no delay, slew or load.
    std::shared_ptr<const Cell> ideal_flip_flop;
    std::optional<StorageCell> clock_gate;
    std::array<std::optional<StorageCell>, 2> latches; ///< Open while the clock is low, or high.

    /// The smallest gate with this function, in this order of inputs.
    [[nodiscard]] const Cell* gate(std::size_t inputs, Truth truth) const;
    /// The cells that can replace this one pin for pin, itself included.
    [[nodiscard]] std::vector<const Cell*> sizes_of(const Cell& cell) const;
    /// The slew of the ideal clock: that of an inverter which drives four like it.
    [[nodiscard]] double clock_slew_ps() const;
    /// The delay of that inverter, the yardstick between libraries.
    [[nodiscard]] double gate_delay_ps() const;
    /// The energy of one transition of that load, the yardstick for energies.
    [[nodiscard]] double gate_fj() const {
        return library->switching_fj(4 * inverters.front()->inputs[0].mean_capacitance_ff());
    }
    /// That inverter's load. A gate's tables are read here before its own load is known.
    [[nodiscard]] double typical_load_ff() const;
    /// The input slew at which its energy is read then: twice the clock's, as logic is slower.
    [[nodiscard]] double typical_slew_ps() const { return 2 * clock_slew_ps(); }
};

/// The cells worth offering to synthesis, before --dont-use.
std::vector<const Cell*> synthesis_cells(const Library& library);

/// "Left out: " and the first few unsupported cells, each with its reason; empty if there are none.
std::string cells_left_out(const Library& library, bool only_faulty);

/// What a library must hold. A design that is given with its cells needs no more than those.
enum class Needs { any_gate, inverter, flip_flop };

/// Refuses a library without power tables or without what is needed, and a pattern of `dont_use`
/// that matches no cell. Where there is no inverter, the smallest gate is the yardstick.
Catalog make_catalog(std::shared_ptr<const Library> library,
                     const std::vector<std::string>& dont_use = {}, Needs needs = Needs::flip_flop);

} // namespace flmagen::liberty
