#include "flows/measure/measure.hpp"

#include "base/error.hpp"
#include "netlist/mapped/loops.hpp"
#include "netlist/sim/timed.hpp"

#include <cmath>

#include <boost/math/distributions/students_t.hpp>

namespace flmagen {
namespace {

constexpr struct SamplingEffort {
    /// The target relative error. It is below 1 % because the error is itself an estimate.
    double aim = 0.008;
    /// The number of samples grows by at most this factor in one step, since the first few may
    /// overstate the variance.
    double most_growth = 4;
    /// Samples added to the estimated need, so that every step takes some new ones.
    std::size_t spare = 2;
} sampling;

double student_t(std::size_t freedom) {
    return quantile(boost::math::students_t(static_cast<double>(freedom)), 0.975);
}

} // namespace

EnergyModel::EnergyModel(const Netlist& netlist, const Environment& environment,
                         const liberty::Catalog& catalog)
    : tables(netlist, environment), tree(catalog, environment.wires.per_pin_ff),
      period(to_ticks(environment.period_ps * environment.slowdown)) {
    tree.placed = environment.wires.buffers;
}

void Measurement::add(const EnergyModel& model, const Sample& sample) {
    timed += sample.timed;
    if (sample.zero_delay) (zero_delay ? *zero_delay : zero_delay.emplace()) += *sample.zero_delay;
    operations += sample.operations;
    if (sample.operations > 0)
        samples.emplace_back(account(model.tables, model.tree, sample.timed).sum().total_fj(),
                             sample.operations);
}

std::optional<double> Measurement::relative_error() const {
    if (samples.size() < 2) return std::nullopt;
    double total_fj = 0;
    for (const auto& sample : samples) total_fj += sample.first;
    double squares = 0;
    for (const auto& [energy_fj, count] : samples)
        squares += std::pow(energy_fj - total_fj * count / static_cast<double>(operations), 2);
    const auto n = static_cast<double>(samples.size());
    return total_fj == 0 ? 0
                         : student_t(samples.size() - 1) * std::sqrt(squares * n / (n - 1)) /
                               std::abs(total_fj);
}

std::size_t Measurement::samples_wanted() const {
    if (samples.size() < first_samples) return first_samples;
    const double excess = relative_error().value_or(1) / sampling.aim;
    if (excess <= 1) return samples.size();
    const auto taken = static_cast<double>(samples.size());
    const double wanted = std::min(sampling.most_growth * taken,
                                   static_cast<double>(sampling.spare) + taken * excess * excess);
    return std::min(most_samples, static_cast<std::size_t>(wanted));
}

Activity simulate(const EnergyModel& model, Delays delays, const Trace& trace) {
    TimedSimulator simulator(model.tables, delays);
    Rows outputs(all_bits(model.tables.netlist.outputs).size(), 0);
    simulator.run_cycles(trace.inputs, 0, trace.warm_up, model.period, outputs);
    simulator.take_activity();
    simulator.run_cycles(trace.inputs, trace.warm_up, trace.measured, model.period, outputs);
    Activity activity = simulator.take_activity();
    simulator.run_cycles(trace.inputs, outputs.size(), trace.inputs.size() - outputs.size(),
                         model.period, outputs);
    for (std::size_t cycle = 0; cycle < outputs.size(); ++cycle)
        if (!trace.agrees(cycle, outputs[cycle]))
            throw RunError(
                "the mapped netlist is wrong: simulated {} gate delays, its outputs in cycle {} "
                "of a test are not the model's",
                delays == Delays::zero ? "without" : "with", cycle);
    return activity;
}

std::vector<double> toggle_rates(const Netlist& netlist, Environment environment,
                                 const liberty::Catalog& catalog, const Trace& trace) {
    constexpr double slower_than_any_path_ps = 1e10;
    environment.period_ps = slower_than_any_path_ps;
    // Combinational loops are held still, since one might oscillate throughout this very long
    // cycle.
    std::optional<Netlist> held;
    if (has_loops(netlist)) held = with_loops_held(netlist);
    std::vector<double> rates;
    for (const std::uint64_t count :
         simulate(EnergyModel(held ? *held : netlist, environment, catalog), Delays::library, trace)
             .toggles)
        rates.push_back(static_cast<double>(count) / static_cast<double>(trace.measured));
    return rates;
}

Measurement measure(const EnergyModel& model, ActivitySource& source, Console* console) {
    constexpr std::size_t percent = 100;
    if (console != nullptr) console->begin_progress(0, 0, "");
    Measurement result;
    for (std::size_t done = 0, wanted = first_samples; done < wanted;) {
        const std::vector<Sample> round = source.next(wanted - done);
        if (round.empty()) break;
        for (const Sample& sample : round) result.add(model, sample);
        done += round.size();
        if (done == wanted) wanted = source.samples_wanted(result);
        if (console == nullptr) continue;
        const std::string what = fmt::format("{} operations simulated", result.operations);
        if (const std::optional<double> share = source.share_done(result))
            console->progress(static_cast<std::size_t>(percent * std::min(*share, 1.0)), percent,
                              "of the simulation, " + what);
        else
            console->count(what);
    }
    return result;
}

} // namespace flmagen
