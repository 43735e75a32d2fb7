// The result of a run. What a stage did not produce is absent.
#pragma once

#include "reports/value.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace flmagen {

inline constexpr int report_version = 1;

struct AccuracyReport {
    static constexpr int bins_per_ulp = 8;

    double max_ulp = 0;
    std::string worst_input;
    /// A dot unit's rms error, in units of 2^-F times the 2-norm of the vector's products.
    std::optional<double> rms_error;
    /// The rms error against the unrounded operands, as a fraction of the products' 2-norm.
    std::optional<double> total_rms_error;
    std::uint64_t misrounded = 0;
    /// Each operation is counted in one of `inputs`, `failed`, `out_of_range` and `special`. The
    /// errors above cover only those in `inputs`.
    std::uint64_t inputs = 0;
    /// Operations that overflowed or gave NaN, though the true result is in range. This count and
    /// the next two are absent from reports stored by older releases.
    std::optional<std::uint64_t> failed;
    /// Operations whose true result is outside the format's range.
    std::optional<std::uint64_t> out_of_range;
    std::optional<std::uint64_t> special; ///< Operations that correctly gave zero, infinity or NaN.
    std::string failed_input;             ///< The operands of the first failed operation.
    bool of_vectors = false;              ///< Whether an operation is a dot unit's vector.
    bool exhaustive = false;
    std::string source; ///< Where the operands came from.
    /// Corner cases that were also tried. They are left out of the counts and the histogram.
    std::optional<std::uint64_t> boundary_inputs;
    /// A proved bound for all inputs, given when only a sample was tried.
    std::optional<double> bound_ulp;
    /// For a function of one operand, the number of steps that break monotonicity.
    std::optional<std::uint64_t> falling_steps;
    std::optional<std::string> output_sum; ///< The sum of the outputs over all inputs, in decimal.

    std::string reference;
    /// Errors in steps of 1 / bins_per_ulp; the last entry takes all that is larger.
    std::vector<std::uint64_t> histogram;

    [[nodiscard]] double misrounded_percent() const {
        return 100.0 * static_cast<double>(misrounded) / static_cast<double>(inputs);
    }
    [[nodiscard]] std::optional<bool> monotonic() const {
        return falling_steps ? std::optional(*falling_steps == 0) : std::nullopt;
    }
    [[nodiscard]] std::uint64_t operations() const {
        return inputs + failed.value_or(0) + out_of_range.value_or(0) + special.value_or(0);
    }
    /// The word for what is counted.
    [[nodiscard]] const char* counted() const { return of_vectors ? "vectors" : "inputs"; }
    /// The number of operations without a usable result. The error figures leave them out, and so
    /// flatter the unit. A result out of range counts only for a dot unit: it is normal for a
    /// single operation, but not for a sum that the unit is built to hold.
    [[nodiscard]] std::uint64_t lost() const {
        return failed.value_or(0) + (of_vectors ? out_of_range.value_or(0) : 0);
    }
};

struct Comparison {
    std::string subject;
    std::string reference;
    std::uint64_t inputs = 0;
    bool exhaustive = false;
    std::uint64_t mismatches = 0;
};

struct EnergyReport {
    double switching_pj = 0;
    double internal_pj = 0;
    double clock_pj = 0;
    double leakage_pj = 0;
    /// The switching energy as OpenSTA computes it, with every toggle a full swing and every pin at
    /// its largest capacitance.
    std::optional<double> nominal_switching_pj;
    std::optional<double> zero_delay_pj;
    std::optional<double> ci95_pj;
    double power_w = 0;
    double toggles_per_op = 0;
    std::optional<double> zero_delay_toggles_per_op;
    std::uint64_t ops = 0;
    std::string source; ///< Where the activity came from.
    bool approximate = false;
    /// The share of the nets whose activity the source itself gives.
    double coverage_percent = 100;

    [[nodiscard]] double total_pj() const {
        return switching_pj + internal_pj + clock_pj + leakage_pj;
    }
    [[nodiscard]] std::optional<double> glitch_pj() const {
        return zero_delay_pj ? std::optional(total_pj() - *zero_delay_pj) : std::nullopt;
    }
};

/// A block, or all cells of one type.
struct Share {
    std::string name;
    std::size_t cells = 0;
    double area_um2 = 0;
    std::optional<double> energy_pj;
    std::optional<double> glitch_pj;
    std::string description{}; ///< What a block does, where that is known.

    /// Its share of the whole's power, where there is one.
    [[nodiscard]] std::optional<double> power_w(const std::optional<EnergyReport>& whole) const {
        if (!energy_pj || !whole || whole->total_pj() == 0) return std::nullopt;
        return whole->power_w * *energy_pj / whole->total_pj();
    }
};

struct ClockReport {
    std::string name;
    std::string source; ///< What set its frequency.
    std::size_t registers = 0;
    /// For a divided clock, this is counted from its toggles.
    std::optional<double> frequency_mhz{};
    /// The energy of its tree, its registers and the logic that they feed.
    std::optional<double> energy_pj{};
    std::optional<double> power_w{};
};

struct GlitchingNet {
    std::string name;
    double toggles_per_op = 0;
    double glitches_per_op = 0;
};

struct PdkReport {
    std::string name;
    double voltage = 0;
    double temperature = 0;
    std::vector<std::pair<std::string, std::string>> files; ///< Name and SHA-256.
};

struct StructureReport {
    std::size_t full_adders = 0;
    std::size_t half_adders = 0;
    std::size_t flip_flops = 0;
    double estimated_area_um2 = 0; ///< Estimated from the graph's nodes, before mapping.
    /// The full adders that it would have with ripple-carry adders throughout.
    std::optional<std::size_t> adder_bits{};
};

struct TimingReport {
    double slack_ps = 0;
    std::size_t nets_over_limits = 0;
};

struct WiresReport {
    enum class Source { none, wire_cap, placement, spef, sdc };
    static constexpr std::array<std::string_view, 5> names = {"none", "wire-cap", "placement",
                                                              "spef", "sdc"};

    Source source = Source::none;
    std::optional<double> total_ff{};
    std::optional<double> coverage_percent{}; ///< The share of the nets that a SPEF file covers.
    /// The total wire length. It and `ff_per_um` are set only for a placement.
    std::optional<double> length_um{};
    std::optional<double> ff_per_um{};
    /// The numbers of clock and hold buffers, estimated from a placement. The area includes
    /// neither.
    std::optional<std::size_t> clock_buffers{};
    std::optional<std::size_t> hold_buffers{};

    [[nodiscard]] std::string name() const {
        return std::string(names[static_cast<std::size_t>(source)]);
    }
};

struct PlacedCell {
    std::string name;
    double x_um; ///< x and y are those of the cell's centre.
    double y_um;
    double width_um;
    double height_um;
    std::optional<double> energy_pj{};
};

/// A straight piece of a routed wire.
struct RoutedWire {
    std::array<float, 4> ends_um; ///< x and y of one end, and of the other.
    bool is_clock = false;
};

/// The result of --layout. If a stage failed, the layout has no figures, only `failed_stage` and
/// `error`.
struct LayoutReport {
    std::string platform;
    std::optional<std::string> failed_stage{};
    std::string error{};
    std::optional<double> area_um2{}; ///< The cells' area, without fillers and taps.
    std::optional<double> core_area_um2{};
    std::optional<double> die_area_um2{};
    /// The setup and hold slacks are OpenROAD's, with the clock tree's real delays.
    std::optional<double> setup_slack_ps{};
    std::optional<double> hold_slack_ps{};
    std::size_t routing_violations = 0;
    std::size_t antenna_violations = 0;
    std::size_t slew_violations = 0;
    std::size_t load_violations = 0;
    std::optional<double> wire_length_um{};
    std::optional<double> wire_ff{};
    std::optional<EnergyReport> energy{};
    std::vector<Share> blocks{};
    /// The cells and wires are drawn in the HTML page, and not stored.
    std::vector<PlacedCell> cells{};
    std::vector<RoutedWire> wires{};

    [[nodiscard]] std::size_t violations() const {
        return routing_violations + antenna_violations + slew_violations + load_violations;
    }
};

/// One of the units that --method auto took through the flow.
struct CandidateReport {
    std::string flags; ///< The flags that select it, without those that the user gave.
    bool chosen = false;
    std::optional<int> latency_cycles{};
    std::optional<double> frequency_mhz{};
    std::optional<double> estimated_area_um2{};
    std::optional<double> area_um2{};
    std::optional<double> energy_pj{};
    std::optional<std::string> error{}; ///< Why it failed, or by how much it missed the clock.
};

/// Power cycle by cycle. Cycles count from 1, and cycle 0 is the time before the first.
struct PowerOverTime {
    struct Stretch {
        std::uint64_t first_cycle = 0;
        std::uint64_t cycles = 0;
        double start_ns = 0;
        double duration_ns = 0;
        double energy_pj = 0;
        double highest_w = 0; ///< The highest power of any of its cycles.

        [[nodiscard]] double power_w() const { return 1e-3 * energy_pj / duration_ns; }
        void absorb(const Stretch& next) {
            cycles += next.cycles;
            duration_ns += next.duration_ns;
            energy_pj += next.energy_pj;
            highest_w = std::max(highest_w, next.highest_w);
        }
    };

    Stretch peak;                   ///< The first cycle of those with the most power.
    std::vector<Stretch> stretches; ///< In the CSV file and the HTML page, and not stored.
};

/// One pass of the search that --effort runs.
struct PassReport {
    std::string name;
    std::size_t cells = 0;  ///< Cells that it examined.
    std::size_t trials = 0; ///< Edits that it simulated.
    std::size_t edits = 0;  ///< Edits that it made.
    /// The saving as a share of the energy without the clock nets, by the optimizer's own
    /// simulation.
    double saved_percent = 0;
    bool kept = false;
};

struct OptimizationReport {
    std::string effort;
    /// The unoptimized netlist's energy, on the same operands as the reported energy.
    std::optional<double> energy_before_pj{};
    double area_before_um2 = 0;
    bool proved = true; ///< Whether every proof succeeded. Edits whose proof did not are dropped.
    std::vector<PassReport> passes{};

    /// Marks every pass as not kept and as saving nothing, for when the optimized netlist is
    /// discarded.
    void drop_passes() {
        for (PassReport& pass : passes) pass = {pass.name, pass.cells, pass.trials, pass.edits};
    }
};

enum class Proof { none, proved, timed_out };

struct Report {
    std::string unit;
    std::string top;
    std::string command;
    Fields parameters;
    std::optional<int> latency_cycles;
    std::optional<double> frequency_mhz;
    std::optional<int> cycles_per_vector;
    std::optional<StructureReport> structure;
    std::optional<AccuracyReport> accuracy;
    bool exact = false; ///< Whether the unit has no error by its definition.
    std::vector<Comparison> comparisons;
    /// The outcome of proving the mapped netlist equal to the generated one.
    Proof proof = Proof::none;
    std::optional<OptimizationReport> optimization;
    std::optional<double> area_um2;
    std::optional<double> area_per_lane_um2; ///< Set only for a dot unit.
    /// The area of fillers, taps and decaps, which `area_um2` leaves out.
    std::optional<double> physical_area_um2;
    std::vector<ClockReport> clocks;
    std::optional<TimingReport> timing;
    std::optional<WiresReport> wires;
    std::vector<PlacedCell> placement; ///< Drawn in the HTML page, and not stored.
    std::optional<EnergyReport> energy;
    std::optional<PowerOverTime> over_time;
    std::optional<LayoutReport> layout;
    std::string diagram_svg; ///< Shown in the HTML page, and not stored.
    std::vector<Share> blocks;
    std::vector<Share> cell_types;
    std::vector<GlitchingNet> glitching_nets;
    std::vector<CandidateReport> candidates;
    std::optional<PdkReport> pdk;
    std::map<std::string, std::string> tools;
    std::map<std::string, std::string> files;
    std::vector<std::string> warnings;
};

} // namespace flmagen
