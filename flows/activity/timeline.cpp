#include "flows/activity/timeline.hpp"

#include <utility>

namespace flmagen {

void Timeline::close(double least_ns) {
    constexpr double rounding = 1 + 1e-9; // powers within this factor count as equal
    if (open_.duration_ns == 0) return;
    open_.duration_ns = std::max(open_.duration_ns, least_ns);
    open_.cycles = 1;
    open_.highest_w = open_.power_w();
    if (open_.first_cycle == 1 ||
        (open_.first_cycle > 1 && open_.highest_w > rounding * closed_.peak.highest_w))
        closed_.peak = open_;
    std::vector<PowerOverTime::Stretch>& all = closed_.stretches;
    if (!all.empty() && all.back().cycles < cycles_per_stretch_) return all.back().absorb(open_);
    if (all.size() == most_stretches) {
        for (std::size_t i = 0; i < most_stretches / 2; ++i) {
            all[i] = all[2 * i];
            all[i].absorb(all[2 * i + 1]);
        }
        all.resize(most_stretches / 2);
        cycles_per_stretch_ *= 2;
    }
    all.push_back(open_);
}

void Timeline::begin_cycle() {
    close(0);
    open_ = {.first_cycle = open_.first_cycle + 1, .start_ns = open_.start_ns + open_.duration_ns};
}

void Timeline::add(const Activity& activity) {
    open_.duration_ns += activity.duration_ps / 1000;
    open_.energy_pj += account(model_.tables, model_.tree, activity).sum().total_fj() / 1000;
    sum_ += activity;
}

void Timeline::run_cycles(TimedSimulator& simulator, const Rows& inputs, Rows& outputs) {
    for (std::size_t row = 0; row < inputs.size(); ++row) {
        begin_cycle();
        simulator.run_cycles(inputs, row, 1, model_.period, outputs);
        add(simulator.take_activity());
    }
}

Activity Timeline::take_activity() { return std::exchange(sum_, Activity(model_.tables.netlist)); }

PowerOverTime Timeline::result() const {
    Timeline ended = *this;
    ended.close(model_.clock_period_ps() / 1000);
    return std::move(ended.closed_);
}

} // namespace flmagen
