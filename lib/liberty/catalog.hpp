// Finds the cells that synthesis needs by what they compute, never by name.
#pragma once

#include "liberty/library.hpp"

#include <memory>
#include <optional>

namespace flmagen::liberty {

/// Synthesis does not use gates with more inputs: they are slow, and their tables make up most of a
/// library.
inline constexpr std::size_t max_gate_inputs = 6;

/// Bit i is an output's value when the inputs are the bits of i.
using Truth = std::uint64_t;
inline constexpr Truth inverter_truth = 0b01;

/// The truth table of one output of a combinational cell with up to max_gate_inputs inputs.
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
    int sum = 0; ///< The index of the sum output. The other output is the carry.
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
    std::uint32_t tied_high = 0; ///< A bit mask of the other inputs that are tied high.
};

/// How to wire the cell as a plain register of this kind, which stores on the clock's `level`.
std::optional<StorageCell> as_storage(const Cell& cell, Cell::Kind kind, bool level);

struct Catalog {
    std::shared_ptr<const Library> library;
    /// The cells that synthesis may use. Every list here is sorted smallest first.
    std::vector<const Cell*> usable;
    std::vector<const Cell*> gates; ///< Combinational, with one output.
    std::vector<const Cell*> inverters;
    std::vector<const Cell*> buffers;
    /// The tie-low and tie-high cells; null where the library has none.
    std::array<const Cell*, 2> ties{};
    std::optional<AdderCell> full_adder;
    std::optional<AdderCell> half_adder;
    StorageCell flip_flop;
    /// If the library has no flip-flop, this one is assumed at the ports. It has no delay, slew or
    /// load.
    std::shared_ptr<const Cell> ideal_flip_flop;
    std::optional<StorageCell> clock_gate;
    /// The latches that are transparent while the clock is low [0] and high [1].
    std::array<std::optional<StorageCell>, 2> latches;

    /// The smallest gate with this function, in this order of inputs.
    [[nodiscard]] const Cell* gate(std::size_t inputs, Truth truth) const;
    /// The cells that can replace this one pin for pin, itself included.
    [[nodiscard]] std::vector<const Cell*> sizes_of(const Cell& cell) const;
    /// The slew of the ideal clock: that of an inverter with a fan-out of four (FO4).
    [[nodiscard]] double clock_slew_ps() const;
    /// The FO4 inverter delay, by which delays are compared between libraries.
    [[nodiscard]] double gate_delay_ps() const;
    /// The energy of one transition of the FO4 load, by which energies are compared.
    [[nodiscard]] double gate_fj() const {
        return library->switching_fj(4 * inverters.front()->inputs[0].mean_capacitance_ff());
    }
    /// The FO4 load. A gate's tables are read at this load until its real load is known.
    [[nodiscard]] double typical_load_ff() const;
    /// The input slew at which a gate's energy is read until its real load is known. It is twice
    /// the clock's slew, since logic has slower edges.
    [[nodiscard]] double typical_slew_ps() const { return 2 * clock_slew_ps(); }
};

/// The cells worth offering to synthesis, before --dont-use.
std::vector<const Cell*> synthesis_cells(const Library& library);

/// "Left out: " and the first few unsupported cells, each with its reason; empty if there are none.
std::string cells_left_out(const Library& library, bool only_faulty);

/// The kind of cell that a library must contain. A design that is already mapped needs no cells
/// beyond its own.
enum class Needs { any_gate, inverter, flip_flop };

/// Refuses a library that has no power tables or lacks what `needs` asks for, and a pattern of
/// `dont_use` that matches no cell. With Needs::any_gate and no inverter, the smallest gate takes
/// the inverter's place in the FO4 figures.
Catalog make_catalog(std::shared_ptr<const Library> library,
                     const std::vector<std::string>& dont_use = {}, Needs needs = Needs::flip_flop);

} // namespace flmagen::liberty
