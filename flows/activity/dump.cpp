#include "flows/activity/dump.hpp"

#include "base/text.hpp"
#include "flows/activity/open_dump.hpp"
#include "flows/activity/timeline.hpp"
#include "netlist/activity/recorded.hpp"
#include "netlist/sim/timed.hpp"

#include <cmath>

namespace flmagen {
namespace {

using Changes = OpenDump::Changes;

StartLevels levels_at_start(const OpenDump& dump, StartLevels levels) {
    for (const auto& [net, level] : start_levels(dump.vcd, dump.channels))
        if (dump.channel(net).known_from != VcdReader::unknown) levels.emplace_back(net, level);
    return levels;
}

void warn_of_unknowns(const OpenDump& dump, const CellTables& tables, Tick from, Report& report) {
    std::size_t count = 0;
    std::string example;
    for (NetId net = first_net; net < dump.channels.size(); ++net) {
        const bool used = dump.channels[net] && !tables.wiring.readers[net].empty() &&
                          (dump.counted || !tables.wiring.driver[net]);
        if (used && dump.channel(net).known_from > from && count++ == 0)
            example = tables.netlist.net_names[net];
    }
    if (count > 0)
        report.warnings.push_back(
            fmt::format("{} nets, such as {}, are x or z for some of the time, and count as still "
                        "then; choose a window without that by --from and --to",
                        count, quote(example)));
}

void warn_of_missing_delays(const RecordedActivity& recorded, Report& report) {
    // The share is the ratio of the dump's gate delays to the library's. With real delays it is
    // near 1, though an input that switches while the output is still changing makes a delay look
    // shorter. With zero or unit delays it is near 0.
    constexpr double least_share = 0.25;
    constexpr double no_share = 0.005;
    const double share = recorded.delay_share().value_or(1);
    if (share >= least_share) return;
    report.warnings.push_back(fmt::format(
        "the dump has {}, so it shows no glitches of the library's delays, and its energy is too "
        "low; --replay simulates its inputs with those delays",
        share < no_share
            ? "no gate delays"
            : fmt::format("gate delays of only {:.0f} % of the library's", 100 * share)));
}

/// Compares the simulator's nets with the dump's just before each operation starts, when everything
/// has settled.
void compare(const OpenDump& dump, const CellTables& tables, const TimedSimulator& simulator,
             const std::vector<Tick>& starts, Comparison& agreement) {
    for (const Tick time : starts) {
        bool compared = false;
        bool differs = false;
        for (NetId net = first_net; net < dump.channels.size(); ++net) {
            if (!dump.channels[net] || !tables.wiring.driver[net] ||
                dump.channel(net).known_from >= time)
                continue;
            const VcdReader::Channel& recorded = dump.channel(net);
            const auto later =
                recorded.changes.end() - std::ranges::lower_bound(recorded.changes, time);
            compared = true;
            differs = differs ||
                      (recorded.level != (later % 2 != 0)) != simulator.level_before(net, time);
        }
        agreement.inputs += compared ? 1 : 0;
        agreement.mismatches += differs ? 1 : 0;
    }
}

/// Delays the clock edges just enough that, at zero delay, they sample the input changes of the
/// same time step.
Changes with_late_clock(Changes changes, const CellTables& tables) {
    for (const auto& clock : tables.clock_inputs)
        for (Tick& time : changes[clock.first]) time += tables.data_lag + 2;
    return changes;
}

/// Decides whether inputs that share a time step with a clock edge change before that edge. A
/// Verilog testbench changes them just after it, while a C++ harness often sets them first. The
/// dump does not record the order, so both orders are simulated and compared with its outputs.
bool inputs_precede_their_edge(OpenDump dump, const CellTables& tables, const StartLevels& start) {
    constexpr std::int64_t enough_lead = 8; // a difference in mismatches that settles it
    constexpr std::size_t most_cell_cycles = 20'000'000;
    constexpr std::size_t most_cycles = 4096;
    if (!dump.clocked) return false;
    const StartLevels levels = levels_at_start(dump, start);
    TimedSimulator after(tables, Delays::zero, levels);
    TimedSimulator before(tables, Delays::zero, levels);
    Comparison if_after;
    Comparison if_before;
    const auto lead = [&] {
        return static_cast<std::int64_t>(if_after.mismatches - if_before.mismatches);
    };
    std::size_t cycles = 0;
    for (bool more = true; more && std::abs(lead()) < enough_lead && cycles < most_cycles &&
                           cycles * tables.netlist.instances.size() < most_cell_cycles;) {
        more = dump.vcd.read(end_of_time, dump.window());
        const std::vector<Tick> edges = dump.edges();
        after.advance(dump.vcd.now(), dump.port_changes());
        before.advance(dump.vcd.now(), with_late_clock(dump.port_changes(), tables));
        compare(dump, tables, after, edges, if_after);
        compare(dump, tables, before, edges, if_before);
        cycles += edges.size();
    }
    return lead() > 0 && 2 * if_before.mismatches < if_after.mismatches;
}

class DumpRun final : public ActivitySource {
public:
    DumpRun(const RecordingOptions& options, const EnergyModel& model, const DumpTiming& timing,
            const StartLevels& start)
        : dump_(options, model.tables.netlist, timing.ps_per_unit * ticks_per_ps, false),
          model_(model), zero_delay_(model.tables, Delays::zero, levels_at_start(dump_, start)),
          from_(dump_.tick_of(options.from, "from", timing.ps_per_unit, 1)),
          to_(dump_.tick_of(options.to, "to", timing.ps_per_unit, end_of_time)) {
        if (dump_.counted)
            recorded_.emplace(model.tables, dump_.vcd, dump_.channels);
        else
            timed_.emplace(model.tables, Delays::library, levels_at_start(dump_, start));
        if (inputs_precede_their_edge(
                {options, model.tables.netlist, timing.ps_per_unit * ticks_per_ps, true},
                model.tables, start))
            same_step_.emplace(model.tables, Delays::zero, levels_at_start(dump_, start));
        while (more_ && reached_ < std::min(from_, to_)) run_window(std::min(from_, to_), false);
        take_sample(0);
        timeline_.emplace(model, (static_cast<double>(dump_.vcd.first_time()) * timing.ps_per_unit +
                                  static_cast<double>(reached_ - 1) / ticks_per_ps) /
                                     model.tables.slowdown);
        off_before_ = time_off();
    }

    std::vector<Sample> next(std::size_t /*most*/) override {
        // Samples grow with the dump, so that their number stays small.
        constexpr std::uint64_t least_operations = 32;
        const std::uint64_t wanted = least_operations + operations_ / first_samples;
        const auto going = [&] { return more_ && reached_ < to_; };
        if (!going() && operations_ > 0) return {};
        std::uint64_t count = 0;
        while (going() && count < wanted) count += run_window(to_, true);
        if ((operations_ += count) == 0)
            dump_.vcd.location().refuse("the window from --from to --to holds no operation");
        return {take_sample(count)};
    }

    void describe(const Measurement& whole, EnergyReport& energy, Report& report) const override {
        // A dump's energy is exact, and the spread of only a few samples says nothing about other
        // workloads, so no confidence interval is given.
        if (whole.samples.size() < first_samples) energy.ci95_pj.reset();
        if (const Tick off = time_off() - off_before_; off > model_.period)
            report.warnings.push_back(
                fmt::format("$dumpoff hides {:.3g} % of the time, which "
                            "counts as idle, so the watts are too low; "
                            "choose a window without it by --from and --to",
                            100 * static_cast<double>(off) / ticks_per_ps / model_.tables.slowdown /
                                whole.timed.duration_ps));
        warn_of_unknowns(dump_, model_.tables, from_, report);
        if (short_cycles_ > 0)
            report.warnings.push_back(fmt::format(
                "{} of the dump's cycles are shorter than the {:.4g} ps at which timing "
                "was checked; choose a window with one period by --from and --to",
                short_cycles_, model_.clock_period_ps()));
        if (agreement_.inputs > 0) report.comparisons.push_back(agreement_);
        if (agreement_.mismatches > 0)
            report.warnings.push_back(fmt::format(
                "the netlist's values differ from the dump's in {} of {} operations; the "
                "dump may be of another netlist, or begin after the reset, when the "
                "registers were no longer zero",
                agreement_.mismatches, agreement_.inputs));
        if (recorded_) warn_of_missing_delays(*recorded_, report);
        const double coverage = 100.0 * static_cast<double>(dump_.sources.covered) /
                                static_cast<double>(std::max<std::size_t>(dump_.sources.needed, 1));
        energy.coverage_percent = coverage;
        if (timeline_) report.over_time = timeline_->result();
        energy.source = fmt::format(
            "{} in {} holds {:.1f} % of the nets; {}", quote(dump_.sources.scope),
            quote(dump_.vcd.names().file), coverage,
            dump_.counted ? "counted as it stands" : "its inputs were replayed through the gates");
        if (same_step_) energy.source += "; they are set before the clock edge of their time step";
    }

private:
    [[nodiscard]] Tick time_off() const { return dump_.vcd.time_off(reached_); }

    Activity take_priced() {
        return recorded_ ? recorded_->take_activity() : timed_->take_activity();
    }

    Sample take_sample(std::uint64_t operations) {
        return {timeline_ ? timeline_->take_activity() : take_priced(), zero_delay_.take_activity(),
                operations};
    }

    /// Simulates the next batch of changes, and returns the number of operations that began in it.
    std::size_t run_window(Tick stop, bool measured) {
        more_ = dump_.vcd.read(stop, dump_.window());
        const std::vector<Tick> starts =
            bunched(dump_.edges(), dump_.clocked ? 0 : model_.period / skew_share, last_start_);
        for (const Tick start : starts) {
            if (measured && last_start_ != 0 && 10 * (start - last_start_) < 9 * model_.period)
                ++short_cycles_;
            last_start_ = start;
        }
        // Without a clock, the last operation gets the time that it needs to settle.
        reached_ =
            std::min(stop, std::max({reached_, dump_.vcd.now(),
                                     more_ || dump_.clocked ? 0 : last_start_ + model_.period}));
        Changes changes = dump_.port_changes();
        if (same_step_) {
            same_step_->advance(reached_, with_late_clock(changes, model_.tables));
            hold_for_edges(changes, starts);
        }
        advance_without_delays(changes, starts);
        for (const Tick start : std::span(starts).first(measured ? starts.size() : 0)) {
            advance_priced(start, changes);
            compare(dump_, model_.tables,
                    same_step_ ? *same_step_
                    : timed_   ? *timed_
                               : zero_delay_,
                    {start}, agreement_);
            if (timeline_) timeline_->begin_cycle();
        }
        advance_priced(reached_, changes);
        return starts.size();
    }

    /// Advances the activity that the energy is computed from, and removes the changes that it uses
    /// from `changes`.
    void advance_priced(Tick until, Changes& changes) {
        if (std::exchange(priced_until_, until) == until) return;
        if (recorded_) recorded_->advance(until);
        if (timed_) {
            Changes due;
            for (std::vector<Tick>& times : changes) {
                const auto later = std::ranges::lower_bound(times, until);
                due.emplace_back(times.begin(), later);
                times.erase(times.begin(), later);
            }
            timed_->advance(until, due);
        }
        if (timeline_) timeline_->add(take_priced());
    }

    void advance_without_delays(Changes changes, const std::vector<Tick>& starts) {
        // Skewed inputs would cause glitches even at zero delay, so a change within half a period
        // after an edge is moved back to that edge.
        std::vector<Tick> edges = dump_.clocked ? std::vector<Tick>() : starts;
        for (const std::size_t port : dump_.clocks)
            edges.insert(edges.end(), changes[port].begin(), changes[port].end());
        std::ranges::sort(edges);
        for (std::vector<Tick>& times : changes)
            for (Tick& time : times)
                if (const auto edge = std::ranges::upper_bound(edges, time);
                    edge != edges.begin() && time - *(edge - 1) < model_.period / 2)
                    time = *(edge - 1);
        zero_delay_.advance(reached_, changes);
    }

    /// Inputs that are set before their clock edge are replayed from that edge on, and so get the
    /// whole of the next cycle. Inputs that change between edges are held until the next edge, so
    /// that all inputs stay in step.
    void hold_for_edges(Changes& changes, const std::vector<Tick>& edges) {
        held_.resize(changes.size());
        for (std::size_t port = 0; port < changes.size(); ++port) {
            if (model_.tables.clock_inputs.contains(port)) continue;
            const std::vector<Tick> times = std::exchange(changes[port], {});
            auto next = times.begin();
            for (const Tick edge : edges) {
                for (; next != times.end() && *next <= edge; ++next) held_[port].flip();
                if (held_[port]) changes[port].push_back(edge);
                held_[port] = false;
            }
            for (; next != times.end(); ++next) held_[port].flip();
        }
    }

    OpenDump dump_;
    std::uint64_t short_cycles_ = 0; ///< Cycles more than 10 % shorter than the period.
    Comparison agreement_{dump_.counted ? "each net at zero delay" : "the replay's output",
                          "the dump's"};
    const EnergyModel& model_;
    TimedSimulator zero_delay_;
    Tick from_;
    Tick to_;
    Tick off_before_ = 0;
    bool more_ = true;
    std::uint64_t operations_ = 0;
    std::optional<TimedSimulator> timed_;
    std::optional<RecordedActivity> recorded_;
    /// A zero-delay simulator, used if the dump's inputs change before their clock edge.
    std::optional<TimedSimulator> same_step_;
    std::vector<bool> held_; ///< Whether each port has a change waiting for the next edge.
    std::optional<Timeline> timeline_; ///< From the start of the measured window.
    Tick priced_until_ = 1;
    Tick reached_ = 1;
    Tick last_start_ = 0;
};

} // namespace

std::unique_ptr<ActivitySource> dumped_activity(const RecordingOptions& options,
                                                const EnergyModel& model, const DumpTiming& timing,
                                                const StartLevels& start) {
    return std::make_unique<DumpRun>(options, model, timing, start);
}

} // namespace flmagen
