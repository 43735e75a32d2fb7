#include "flows/unit/workload.hpp"

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "flma/integer.hpp"

#include <fmt/format.h>

namespace flmagen {
namespace {

/// Bounds the memory, since a round's samples are all held until they are summed.
constexpr std::size_t traces_per_thread = 8;

constexpr auto divided_up = flma::divided_up<std::size_t>;

std::size_t terms_per_trace(const Unit& unit) { return cycles_per_trace * unit.lanes; }

Trace random_trace(const Unit& unit, const Design& design, Random random, int terms,
                   std::size_t count, std::size_t place) {
    // Warm-up operations fill the pipeline. The work that they carry into the measured cycles
    // balances the work that the measured operations leave unfinished.
    const std::size_t before = design.latency / unit.kind->interval(design) + 1;
    std::vector<Values> operations(before + count);
    for (Values& operation : operations) operation = unit.typical_operation(random, terms).words;
    return unit.kind->trace(unit, design, operations, before, place);
}

} // namespace

Workload::Workload(const Unit& unit, const Design& design, const EnergyModel& model,
                   MeasurementOptions options, int jobs, Operations given,
                   const IverilogSimulation* peer)
    : unit_(unit), design_(design), model_(model), options_(std::move(options)), jobs_(jobs),
      given_(std::move(given)), peer_(peer) {
    length_ = divided_up(terms_per_trace(unit), unit.kind->terms());
    if (!given_.empty()) {
        total_ = given_.size();
        length_ = std::max<std::size_t>(1, terms_per_trace(unit) * given_.size() / given_.terms());
    } else if (options_.ops) {
        total_ = divided_up(*options_.ops, unit.kind->terms());
    }
    if (total_) length_ = std::clamp<std::size_t>(*total_ / first_samples, 1, length_);
}

Trace Workload::given_trace(std::size_t first, std::size_t count) const {
    std::vector<Values> operations;
    for (std::size_t at = first, cycles = 0; std::cmp_less_equal(cycles, design_.latency);) {
        at = (at + given_.size() - 1) % given_.size();
        cycles += divided_up(operations.emplace_back(given_[at].words).size(),
                             unit_.lanes * unit_.operands.size());
    }
    std::ranges::reverse(operations);
    const std::size_t before = operations.size();
    for (std::size_t at = first; at < first + count; ++at) operations.push_back(given_[at].words);
    return unit_.kind->trace(unit_, design_, operations, before, first);
}

std::vector<Sample> Workload::next(std::size_t most) {
    if (total_) most = std::min(most, divided_up(*total_, length_) - traces_);
    std::vector<Sample> round(std::min(most, traces_per_thread * jobs_));
    parallel_for(round.size(), jobs_, [&](std::size_t i, int) {
        const std::size_t index = traces_ + i;
        const std::size_t count = total_ ? std::min(length_, *total_ - index * length_) : length_;
        const Trace trace = given_.empty()
                                ? random_trace(unit_, design_, Random(options_.seed, index),
                                               unit_.kind->terms(), count, index * length_)
                                : given_trace(index * length_, count);
        round[i] = {peer_ != nullptr ? peer_->measure(trace, "trace" + std::to_string(index))
                                     : simulate(model_, Delays::library, trace),
                    simulate(model_, Delays::zero, trace), trace.operations};
    });
    traces_ += round.size();
    return round;
}

std::size_t Workload::samples_wanted(const Measurement& so_far) {
    return total_ ? SIZE_MAX : so_far.samples_wanted();
}

void Workload::describe(const Measurement& whole, EnergyReport& energy, Report& report) const {
    energy.source =
        fmt::format("{}, {} simulator",
                    given_.empty() ? fmt::format("random operands, seed {}", options_.seed)
                                   : "vectors from " + quote(options_.vectors),
                    peer_ != nullptr ? "iverilog's" : "built-in");
    report.comparisons.push_back(
        {"mapped netlist with gate delays", "the model", whole.operations});
    // Idle cycles come in whole numbers, so a few operations cannot match every value of --busy.
    constexpr double tolerated_percent = 0.5;
    const double cycles = whole.timed.duration_ps / model_.clock_period_ps();
    const double busy_percent = 100 * static_cast<double>(whole.operations) / cycles;
    if (const auto asked = as_number(report.parameters["busy"]);
        asked && std::abs(busy_percent - *asked) > tolerated_percent)
        report.warnings.push_back(fmt::format("with only {} operations, {:.3g} % of the measured "
                                              "cycles are busy, and not the {:g} % of "
                                              "--busy; give more operations",
                                              whole.operations, busy_percent, *asked));
}

Trace random_trace_of(const Unit& unit, const Design& design, Random random, int terms,
                      std::size_t cycles) {
    return random_trace(unit, design, random, terms, divided_up(cycles * unit.lanes, terms), 0);
}

} // namespace flmagen
