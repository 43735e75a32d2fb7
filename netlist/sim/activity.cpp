#include "netlist/sim/activity.hpp"

namespace flmagen {
namespace {

template <class Number>
void add_each(std::vector<Number>& sums, const std::vector<Number>& terms) {
    sums.resize(terms.size());
    for (std::size_t i = 0; i < terms.size(); ++i) sums[i] += terms[i];
}

} // namespace

Activity::Activity(const Netlist& netlist)
    : toggles(netlist.nets()), high_ps(netlist.nets()), swings(netlist.nets()),
      internal_fj(netlist.instances.size()), clock_pin_fj(netlist.instances.size()),
      leakage_fj(netlist.instances.size()) {}

Activity& Activity::operator+=(const Activity& other) {
    duration_ps += other.duration_ps;
    add_each(toggles, other.toggles);
    add_each(high_ps, other.high_ps);
    add_each(swings, other.swings);
    add_each(internal_fj, other.internal_fj);
    add_each(clock_pin_fj, other.clock_pin_fj);
    add_each(leakage_fj, other.leakage_fj);
    return *this;
}

Tally::Tally(const Netlist& netlist)
    : instances(netlist.instances.size()), toggles(netlist.nets()), high(netlist.nets()),
      missed_swing(netlist.nets()) {}

double Tally::swings(NetId net, const CellTables& tables) const {
    // A ramp that turns back w after it crossed the middle peaks at (1 + w / swing) / 2 of the
    // supply. So its two edges together fall short by 1 - w / swing of one whole swing.
    return static_cast<double>(toggles[net]) -
           static_cast<double>(missed_swing[net]) /
               static_cast<double>(std::max<Tick>(1, tables.swing_ticks[net]));
}

Activity Tally::take(const CellTables& tables) {
    const Netlist& netlist = tables.netlist;
    Activity activity(netlist);
    const double per_ps = ticks_per_ps * tables.slowdown;
    activity.duration_ps = static_cast<double>(duration) / per_ps;
    activity.toggles = toggles;
    for (NetId net = 0; net < netlist.nets(); ++net) {
        activity.high_ps[net] = static_cast<double>(high[net]) / per_ps;
        activity.swings[net] = swings(net, tables);
    }
    for (std::size_t index = 0; index < instances.size(); ++index) {
        activity.internal_fj[index] = instances[index].internal_quanta / quanta_per_fj;
        activity.clock_pin_fj[index] = instances[index].clock_quanta / quanta_per_fj;
        activity.leakage_fj[index] = instances[index].leakage_fj() / tables.slowdown;
    }
    *this = Tally(netlist);
    return activity;
}

} // namespace flmagen
