#include "flows/activity/stimulus.hpp"

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "flows/activity/inputs.hpp"
#include "flows/activity/timeline.hpp"
#include "netlist/mapped/loops.hpp"
#include "netlist/sim/timed.hpp"

namespace flmagen {
namespace {

constexpr std::size_t cycles_per_sample = 128;
/// The longest sample in a run of a given length. It bounds the rows held in memory.
constexpr std::size_t most_cycles_per_sample = 1024;
/// Warm-up cycles of random inputs for a design that has state beyond pipeline registers.
constexpr std::size_t settling_cycles = 32;
/// A run of no given length stops once its two simulators together have done this much work, which
/// takes about half a minute.
constexpr std::uint64_t most_work = 2'000'000'000;
/// A shorter sample would depend on the one before it, and so understate the sampling error.
constexpr std::size_t least_cycles_per_sample = 8;

/// The most registers on a path from an input, or nothing if the design keeps state of its own.
std::optional<std::size_t> pipeline_depth(const CellTables& tables) {
    const Netlist& netlist = tables.netlist;
    std::vector<std::size_t> depth(netlist.nets());
    for (const std::vector<std::uint32_t>& group : tables.groups) {
        const Instance& instance = netlist.instances[group[0]];
        if (tables.is_loop(group) || instance.cell->recorded_input >= 0 ||
            instance.cell->kind == liberty::Cell::Kind::clock_gate)
            return std::nullopt;
        std::size_t deepest = 0;
        for (const NetId net : instance.inputs) deepest = std::max(deepest, depth[net]);
        for (const NetId net : instance.outputs)
            depth[net] = deepest + (instance.cell->stores() ? 1 : 0);
    }
    return std::ranges::max(depth);
}

struct FlipFlops {
    std::size_t all = 0;
    std::size_t still = 0; ///< Those that never changed.
};

FlipFlops count_flip_flops(const Netlist& netlist, const Activity& activity) {
    FlipFlops count;
    for (const Instance& instance : netlist.instances) {
        if (instance.cell->kind != liberty::Cell::Kind::flip_flop || instance.outputs.empty())
            continue;
        ++count.all;
        count.still += activity.toggles[instance.outputs[0]] == 0 ? 1 : 0;
    }
    return count;
}

/// A timer may wake more of the design long after the estimate seems to have converged. So while
/// some flip-flop has never toggled, ask for many times as many samples, if they are cheap.
std::size_t samples_for_slow_state(const Netlist& netlist, const Measurement& measurement) {
    constexpr std::size_t most_cell_cycles = 12'000'000; // about a second
    constexpr std::size_t cells_of_overhead = 50;        // a cycle's fixed cost, in cells
    constexpr std::size_t times_as_long = 8;
    const std::size_t most =
        std::min(most_samples, most_cell_cycles / cycles_per_sample /
                                   (netlist.instances.size() + cells_of_overhead));
    return count_flip_flops(netlist, measurement.timed).still > 0
               ? std::min(most, times_as_long * measurement.samples.size())
               : 0;
}

/// Warns of flip-flops that never toggled. `random` is true unless the inputs are the user's
/// vectors.
void warn_of_still_state(const Netlist& netlist, const Measurement& measurement, bool random,
                         bool may_wake, bool has_reset, Report& report) {
    const auto [all, count] = count_flip_flops(netlist, measurement.timed);
    if (count > 0 && count == all)
        report.warnings.push_back(
            fmt::format("no flip-flop ever changed; check the inputs{}",
                        has_reset ? ", and the level of --reset PORT=LEVEL" : ""));
    else if (count > 0 && random && may_wake)
        report.warnings.push_back(fmt::format(
            "{} of the {} flip-flops never changed in {} cycles, so part of the design may be "
            "idle; if it should not be, raise --ops, or give --range, --vectors or --vcd",
            count, all, measurement.operations));
}

void warn_of_made_up_values(const Netlist& netlist, Report& report) {
    const std::vector<NetId> clocks = netlist.clock_nets();
    const std::vector<NetId> outputs = all_bits(netlist.outputs);
    std::set<std::string> macros;
    std::optional<NetId> pad;
    for (const Instance& instance : netlist.instances) {
        if (const int pin = instance.cell->recorded_input;
            pin >= 0 && instance.inputs[pin] >= first_net &&
            std::ranges::count(clocks, instance.inputs[pin]) == 0)
            macros.insert(quote(instance.cell->whole));
        if (instance.cell->has_three_state() && !instance.cell->whole.empty() &&
            std::ranges::count(outputs, instance.outputs[0]) > 0)
            pad = instance.outputs[0];
    }
    if (!macros.empty())
        report.warnings.push_back(fmt::format(
            "the macro {} has no function, so its outputs get random values in every cycle; for "
            "their true activity give --vcd with the design's inputs and those outputs",
            join({macros.begin(), macros.end()}, " and ")));
    if (pad)
        report.warnings.push_back(fmt::format(
            "nothing drives a bidirectional pad such as {} from outside, so it is still while its "
            "own driver is off",
            quote(netlist.net_names[*pad])));
}

/// Why outputs may depend on gate delays although the timing is met, if there is a reason.
std::optional<std::string> cause_of_races(const CellTables& tables,
                                          const Constraints& constraints) {
    for (const Instance& instance : tables.netlist.instances)
        if (!instance.cell->stores() && instance.inputs.size() > 1 &&
            tables.wiring.drives_clock(instance))
            return fmt::format("the gate {} may make clock pulses out of glitches; --range "
                               "PORT=VALUE holds an input still",
                               quote(instance.name));
    if (tables.wiring.clocks.size() > 1) return "data passes between clocks";
    if (constraints.has_exceptions() || !constraints.multi_cycle.empty() ||
        !constraints.input_timing.empty())
        return "the constraints give some paths more than a cycle";
    for (const Instance& instance : tables.netlist.instances)
        if (const liberty::Cell& cell = *instance.cell;
            cell.kind == liberty::Cell::Kind::latch || !cell.clear.empty() || !cell.preset.empty())
            return "glitches may reach latches, or sets and resets";
    if (std::ranges::any_of(tables.netlist.instances, [](const Instance& instance) {
            return instance.cell->has_three_state();
        }))
        return "a three-state net keeps what its last driver left";
    if (has_loops(tables.netlist)) return "a loop of gates keeps what a race or a glitch left";
    return std::nullopt;
}

/// Simulates the design in one continuous run from reset, with a zero-delay simulation beside it.
class DrivenSource final : public ActivitySource {
public:
    DrivenSource(const MeasurementOptions& options, const EnergyModel& model,
                 const Constraints& constraints, const StartLevels& levels, int jobs)
        : model_(model), jobs_(jobs),
          inputs_(model.tables.netlist, constraints, options.seed, options.vectors),
          simulators_{TimedSimulator(model.tables, Delays::library, levels),
                      TimedSimulator(model.tables, Delays::zero, levels)},
          depth_(model.tables.wiring.clocks.size() > 1 ? std::nullopt
                                                       : pipeline_depth(model.tables)),
          races_(cause_of_races(model.tables, constraints)),
          has_reset_(!constraints.resets.empty()) {
        if (options.ops) total_ = *options.ops;
        if (inputs_.given_rows() > 0) total_ = inputs_.given_rows();
        // A pipeline warms up on the file's last rows; a design with state starts from the first.
        const std::size_t warm_up = depth_                     ? *depth_ + 1
                                    : inputs_.given_rows() > 0 ? 0
                                                               : settling_cycles;
        const std::ptrdiff_t start = -static_cast<std::ptrdiff_t>(warm_up);
        if (!constraints.resets.empty()) run(inputs_.rows(start, InputValues::reset_cycles, true));
        const std::uint64_t before = work();
        run(inputs_.rows(start, warm_up));
        // Shorten the samples if needed, so that the first ones fit within the work limit.
        sample_cycles_ = std::clamp<std::size_t>(most_work / first_samples * warm_up /
                                                     std::max<std::uint64_t>(work() - before, 1),
                                                 least_cycles_per_sample, cycles_per_sample);
        if (inputs_.given_rows() > 0) timeline_.emplace(model);
    }

    std::vector<Sample> next(std::size_t /*most*/) override {
        const std::size_t count =
            total_ ? std::min(*total_ - done_, std::clamp<std::size_t>(*total_ / first_samples, 1,
                                                                       most_cycles_per_sample))
                   : sample_cycles_;
        if (count == 0 || (out_of_work_ = !total_ && work() >= most_work && done_ > sample_cycles_))
            return {};
        differing_ += run(inputs_.rows(static_cast<std::ptrdiff_t>(done_), count));
        if (differing_ > 0 && !races_)
            throw RunError("the outputs with gate delays differ from those without, so the design "
                           "has a race, or a path that needs more time than it gets");
        done_ += count;
        return {{std::move(activities_[0]), std::move(activities_[1]), count}};
    }

    [[nodiscard]] std::size_t samples_wanted(const Measurement& so_far) override {
        if (total_) return SIZE_MAX;
        if (!depth_)
            for_slow_state_ =
                std::max(for_slow_state_, samples_for_slow_state(model_.tables.netlist, so_far));
        return std::max(so_far.samples_wanted(),
                        std::min(for_slow_state_, 2 * so_far.samples.size()));
    }

    [[nodiscard]] std::optional<double> share_done(const Measurement& so_far) const override {
        if (total_) return static_cast<double>(done_) / static_cast<double>(*total_);
        return std::max(
            static_cast<double>(work()) / most_work,
            static_cast<double>(so_far.samples.size()) /
                static_cast<double>(std::max(so_far.samples_wanted(), for_slow_state_)));
    }

    void describe(const Measurement& whole, EnergyReport& energy, Report& report) const override {
        constexpr double usual_error = 0.01;
        if (const double error = whole.relative_error().value_or(1);
            out_of_work_ && error > usual_error)
            report.warnings.push_back(fmt::format(
                "the simulation stopped at its work limit, after {} operations, with a sampling "
                "error of {:.1f} %; --ops sets a longer run",
                whole.operations, 100 * error));
        warn_of_made_up_values(model_.tables.netlist, report);
        report.warnings.insert(report.warnings.end(), inputs_.warnings.begin(),
                               inputs_.warnings.end());
        warn_of_still_state(model_.tables.netlist, whole, inputs_.given_rows() == 0, !depth_,
                            has_reset_, report);
        if (differing_ > 0)
            report.warnings.push_back(fmt::format("the outputs depend on gate delays in {} of {} "
                                                  "cycles, so the share of glitches is rough: {}",
                                                  differing_, whole.operations,
                                                  races_.value_or("")));
        if (timeline_) report.over_time = timeline_->result();
        energy.source = inputs_.description + "; all nets simulated";
        report.comparisons.push_back({"netlist with gate delays", "the same at zero delay",
                                      whole.operations, false, differing_});
    }

private:
    [[nodiscard]] std::uint64_t work() const {
        return simulators_[0].work() + simulators_[1].work();
    }

    /// Runs both simulators, and returns the number of cycles in which their outputs differ.
    std::size_t run(const Rows& inputs) {
        std::array<Rows, 2> outputs;
        parallel_for(2, jobs_, [&](std::size_t i, int) {
            outputs[i] = Rows(all_bits(model_.tables.netlist.outputs).size(), 0);
            if (timeline_ && i == 0) {
                timeline_->run_cycles(simulators_[i], inputs, outputs[i]);
                activities_[i] = timeline_->take_activity();
                return;
            }
            simulators_[i].run_cycles(inputs, 0, inputs.size(), model_.period, outputs[i]);
            activities_[i] = simulators_[i].take_activity();
        });
        std::size_t differing = 0;
        for (std::size_t row = 0; row < inputs.size(); ++row)
            differing += std::ranges::equal(outputs[0][row], outputs[1][row]) ? 0 : 1;
        return differing;
    }

    const EnergyModel& model_;
    int jobs_;
    InputValues inputs_;
    std::array<TimedSimulator, 2> simulators_;
    std::array<Activity, 2> activities_;
    std::optional<Timeline> timeline_; ///< Used only with a vector file.
    std::optional<std::size_t> depth_;
    std::optional<std::string> races_;
    bool has_reset_;
    std::size_t differing_ = 0;
    std::optional<std::size_t> total_; ///< The cycles to run; if unset, sampling decides.
    std::size_t done_ = 0;
    std::size_t for_slow_state_ = 0;
    std::size_t sample_cycles_ = cycles_per_sample;
    bool out_of_work_ = false;
};

} // namespace

std::unique_ptr<ActivitySource> driven_activity(const MeasurementOptions& options,
                                                const EnergyModel& model,
                                                const Constraints& constraints,
                                                const StartLevels& start, int jobs) {
    return std::make_unique<DrivenSource>(options, model, constraints, start, jobs);
}

} // namespace flmagen
