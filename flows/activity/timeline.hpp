// Computes the energy of each cycle, for the report of power over time.
#pragma once

#include "flows/measure/measure.hpp"
#include "netlist/sim/timed.hpp"

namespace flmagen {

class Timeline {
public:
    /// Beyond this many time intervals, neighbouring ones are merged, so that memory stays bounded.
    static constexpr std::size_t most_stretches = 1 << 17;

    explicit Timeline(const EnergyModel& model, double start_ps = 0)
        : model_(model), open_{.start_ns = start_ps / 1000} {}

    /// Ends the current cycle, and starts the next.
    void begin_cycle();
    void add(const Activity& activity);
    /// Runs each row as a cycle.
    void run_cycles(TimedSimulator& simulator, const Rows& inputs, Rows& outputs);
    /// Returns the sum of the activity added since the last call.
    Activity take_activity();

    /// The last cycle counts as a whole period, even if the activity ends sooner.
    [[nodiscard]] PowerOverTime result() const;

private:
    void close(double least_ns);

    const EnergyModel& model_;
    Activity sum_{model_.tables.netlist};
    PowerOverTime closed_;
    PowerOverTime::Stretch open_;
    std::uint64_t cycles_per_stretch_ = 1;
};

} // namespace flmagen
