#include "flows/measure/measure.hpp"

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "netlist/sim/timed.hpp"

#include <cmath>

namespace flmagen {
namespace {

/// Student's t at 97.5 %, by a series that is within 0.2 % from 4 degrees of freedom on.
double student_t(std::size_t freedom) {
    constexpr std::array<double, 4> few = {0, 12.706, 4.303, 3.182};
    const auto n = static_cast<double>(freedom);
    return freedom < few.size() ? few[freedom]
                                : 1.96 + 2.372 / n + 2.823 / (n * n) + 2.556 / (n * n * n);
}

} // namespace

EnergyModel::EnergyModel(const Netlist& netlist, const Environment& environment,
                         const liberty::Catalog& catalog)
    : tables(netlist, environment), tree(catalog, environment.wires.per_pin_ff),
      period(to_ticks(environment.period_ps)) {}

void Measurement::add(const EnergyModel& model, const Activity& with_delays,
                      const std::optional<Activity>& without, std::uint64_t count) {
    timed += with_delays;
    if (without) (zero_delay ? *zero_delay : zero_delay.emplace()) += *without;
    operations += count;
    if (count > 0)
        samples.emplace_back(account(model.tables, model.tree, with_delays).sum().total_fj(),
                             count);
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
    constexpr double aim = 0.008;
    const double error = relative_error().value_or(1);
    if (samples.size() < first_samples) return first_samples;
    if (error <= aim) return samples.size();
    return std::min({most_samples, 4 * samples.size(),
                     2 + static_cast<std::size_t>(static_cast<double>(samples.size()) *
                                                  std::min(4.0, error * error / (aim * aim)))});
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
    environment.period_ps = 1e10;
    std::vector<double> rates;
    for (const std::uint64_t count :
         simulate(EnergyModel(netlist, environment, catalog), Delays::library, trace).toggles)
        rates.push_back(static_cast<double>(count) / static_cast<double>(trace.measured));
    return rates;
}

Measurement measure(const EnergyModel& model, const Workload& workload, int jobs,
                    const std::function<Activity(const Trace&, std::size_t)>& timed) {
    struct Sample {
        Activity timed;
        Activity zero_delay;
        std::size_t operations = 0;
    };
    Measurement result;
    for (std::size_t done = 0, wanted = workload.traces.value_or(first_samples); done < wanted;) {
        // Sums are taken in the traces' order, so that they do not depend on the threads.
        std::vector<Sample> round(std::min(wanted - done, std::size_t{8} * jobs));
        parallel_for(round.size(), jobs, [&](std::size_t i, int) {
            const Trace trace = workload.trace(done + i);
            round[i] = {timed ? timed(trace, done + i) : simulate(model, Delays::library, trace),
                        simulate(model, Delays::zero, trace), trace.operations};
        });
        for (const Sample& sample : round)
            result.add(model, sample.timed, sample.zero_delay, sample.operations);
        done += round.size();
        if (done == wanted && !workload.traces) wanted = result.samples_wanted();
    }
    return result;
}

} // namespace flmagen
