// When a net's load changes, its driver's delays are recomputed, and when its slew changes, its
// readers' are. Cells are visited in order of rank. Each cell stores the delay of every path
// through it, so that propagating arrivals needs only additions and no table look-ups.
#include "netlist/optimize/timer.hpp"

#include <cmath>

namespace flmagen::optimize {
namespace {

using liberty::ByEdge;
using liberty::fall;
using liberty::rise;

constexpr NetTiming unreached{.arrival_ps = {no_arrival_ps, no_arrival_ps}};

void raise_to(ByEdge<double>& most, const ByEdge<double>& other) {
    for (const int edge : {fall, rise}) most[edge] = std::max(most[edge], other[edge]);
}

} // namespace

Timer::Timer(const Editor& editor, const Environment& environment, double slew_tolerance)
    : editor_(editor), environment_(environment), slew_tolerance_(0),
      nets_(editor.netlist().nets(), unreached), paths_(editor.cells()),
      endpoints_(editor.cells()) {
    const std::size_t outputs = all_bits(editor.netlist().outputs).size();
    for (std::uint32_t place = 0; place < outputs; ++place)
        output_loads_.push_back(environment.output_load_at(place));
    slacks_ps_.resize(outputs);
    for (CellId cell = 0; cell < editor.cells(); ++cell) {
        if (!editor[cell].is_clocked()) continue;
        endpoints_[cell] = static_cast<std::uint32_t>(slacks_ps_.size());
        slacks_ps_.push_back(0);
    }
    for (NetId net = 0; net < nets_.size(); ++net) {
        reload(net);
        to_check_.insert(net);
    }
    update_delays();
    update_arrivals();
    settle(true);
    slew_tolerance_ = slew_tolerance;
}

void Timer::reload(NetId net) {
    const Wires& wires = environment_.wires;
    const std::span places = editor_.output_places(net);
    NetTiming now = unreached;
    if (net >= first_net)
        now.load_ff.fill(now.typical_ff =
                             wires.load_ff(net, editor_.readers(net).size() + places.size()));
    for (const auto [cell, pin] : editor_.readers(net))
        now.add_load(editor_[cell].cell->inputs[pin]);
    for (const std::uint32_t place : places) now.add_load(output_loads_[place]);
    const std::span bus = editor_.bus_drivers(net);
    for (const CellId cell : bus) {
        now.add_load(editor_[cell].cell->outputs[0]);
        to_retime_.push(cell, editor_.rank(cell));
    }
    if (const auto& driver = editor_.driver(net); driver && bus.empty()) {
        now.add_load(editor_[driver->instance].cell->outputs[driver->pin]);
        if (now.load_ff != nets_[net].load_ff || paths_[driver->instance].empty())
            to_retime_.push(driver->instance, editor_.rank(driver->instance));
    }
    if (now.load_ff != nets_[net].load_ff || now.typical_ff != nets_[net].typical_ff)
        moved_.insert(net);
    NetTiming& timing = net_log_.change(net);
    timing.load_ff = now.load_ff;
    timing.typical_ff = now.typical_ff;
    if (editor_.carries_clock(net)) {
        timing.slew_ps.fill(environment_.clock_slew_ps);
        timing.arrival_ps = {};
    } else if (const auto place = editor_.input_place(net)) {
        drive_input(environment_, *place, now);
        set_slew(net, now.slew_ps);
        set_arrival(net, now.arrival_ps);
    }
}

void Timer::update_delays() {
    nets_.resize(editor_.netlist().nets(), unreached);
    paths_.resize(editor_.cells());
    for (const NetId net : editor_.changes().nets.items()) {
        reload(net);
        to_check_.insert(net);
    }
    for (const CellId cell : editor_.changes().cells.items())
        if (editor_[cell].cell != nullptr) to_retime_.push(cell, editor_.rank(cell));
    while (!to_retime_.empty()) retime(to_retime_.pop());
}

std::vector<Timer::Path> Timer::paths_of(const Instance& instance) const {
    std::vector<Path> paths;
    paths.reserve(instance.outputs.size() * (instance.inputs.size() + 1));
    for_each_arc(instance, [&](std::size_t o, const liberty::Arc& arc, NetId from, bool launches) {
        if (editor_.carries_clock(instance.outputs[o])) return;
        const int output = static_cast<int>(o);
        const int variable = launches ? -1 : arc.from;
        auto path = std::ranges::find_if(
            paths, [&](const Path& it) { return it.from == variable && it.output == output; });
        if (path == paths.end())
            path = paths.insert(path,
                                {variable, output, {unreached.arrival_ps, unreached.arrival_ps}});
        const int other_output = arc.from - liberty::first_output_variable;
        const ByEdge<double> slew_ps =
            launches ? ByEdge<double>{environment_.clock_slew_ps, environment_.clock_slew_ps}
            : other_output >= 0 ? slews_from(paths)[other_output]
                                : nets_[from].slew_ps;
        const ByEdge<double>& load_ff = nets_[instance.outputs[o]].load_ff;
        for (const int in : {fall, rise})
            for (const int out : {fall, rise}) {
                if (!arc.carries(in, out)) continue;
                double& delay_ps = path->delay_ps[in][out];
                delay_ps = std::max(delay_ps, arc.delay_ps[out].at(slew_ps[in], load_ff[out]));
                path->slew_ps[out] =
                    std::max(path->slew_ps[out], arc.slew_ps[out].at(slew_ps[in], load_ff[out]));
            }
    });
    return paths;
}

Timer::ByOutput Timer::slews_from(const std::vector<Path>& paths) const {
    ByOutput slews_ps{};
    for (const Path& path : paths) raise_to(slews_ps[path.output], path.slew_ps);
    return slews_ps;
}

void Timer::retime(CellId cell) {
    const Instance& instance = editor_[cell];
    path_log_.change(cell) = paths_of(instance);
    retimed_.insert(cell);
    ByOutput slews_ps = slews_from(paths_[cell]);
    for (std::size_t o = 0; o < instance.outputs.size(); ++o) {
        for (const CellId other : editor_.bus_drivers(instance.outputs[o]))
            raise_to(slews_ps[o], slews_from(paths_[other])[0]);
        if (!editor_.carries_clock(instance.outputs[o])) set_slew(instance.outputs[o], slews_ps[o]);
    }
    to_arrive_.push(cell, editor_.rank(cell));
}

void Timer::set_slew(NetId net, const ByEdge<double>& slew_ps) {
    const auto stays = [&](int edge) {
        return std::abs(slew_ps[edge] - nets_[net].slew_ps[edge]) <=
               slew_tolerance_ * slew_ps[edge];
    };
    if (stays(fall) && stays(rise)) return;
    net_log_.change(net).slew_ps = slew_ps;
    moved_.insert(net);
    to_check_.insert(net);
    for (const PinRef reader : editor_.readers(net))
        to_retime_.push(reader.instance, editor_.rank(reader.instance));
}

Timer::ByOutput Timer::arrivals_from(CellId cell) const {
    const Instance& instance = editor_[cell];
    ByOutput arrivals_ps = {unreached.arrival_ps, unreached.arrival_ps};
    for (const Path& path : paths_[cell]) {
        ByEdge<double> start_ps{};
        if (path.from < 0)
            start_ps.fill(environment_.launch_ps(instance));
        else if (path.from >= liberty::first_output_variable)
            start_ps = arrivals_ps[path.from - liberty::first_output_variable];
        else
            start_ps = nets_[instance.inputs[path.from]].arrival_ps;
        for (const int in : {fall, rise})
            raise_to(arrivals_ps[path.output], {start_ps[in] + path.delay_ps[in][fall],
                                                start_ps[in] + path.delay_ps[in][rise]});
    }
    return arrivals_ps;
}

void Timer::set_arrival(NetId net, const ByEdge<double>& arrival_ps) {
    if (arrival_ps == nets_[net].arrival_ps) return;
    net_log_.change(net).arrival_ps = arrival_ps;
    if (!editor_.output_places(net).empty()) to_check_.insert(net);
    for (const PinRef reader : editor_.readers(net)) {
        const Instance& instance = editor_[reader.instance];
        if (instance.is_clocked()) to_check_.insert(net);
        if (!instance.cell->stores())
            to_arrive_.push(reader.instance, editor_.rank(reader.instance));
    }
}

void Timer::update_arrivals() {
    while (!to_arrive_.empty()) {
        const CellId cell = to_arrive_.pop();
        const std::vector<NetId>& outputs = editor_[cell].outputs;
        ByOutput arrivals_ps = arrivals_from(cell);
        for (std::size_t o = 0; o < outputs.size(); ++o) {
            for (const CellId other : editor_.bus_drivers(outputs[o]))
                raise_to(arrivals_ps[o], arrivals_from(other)[0]);
            if (!editor_.carries_clock(outputs[o])) set_arrival(outputs[o], arrivals_ps[o]);
        }
    }
    for (const NetId net : to_check_.items()) {
        for (const std::uint32_t place : editor_.output_places(net))
            slack_log_.change(place) = output_slack_ps(place, nets_[net], environment_);
        for (const PinRef reader : editor_.readers(net))
            if (editor_[reader.instance].is_clocked()) update_slack(reader.instance);
    }
    to_check_.clear();
}

void Timer::update_slack(CellId cell) {
    const Instance& instance = editor_[cell];
    double slack_ps = environment_.period_ps;
    for (std::size_t i = 0; i < instance.inputs.size(); ++i)
        slack_ps = std::min(slack_ps, setup_slack_ps(instance.cell->inputs[i],
                                                     nets_[instance.inputs[i]], environment_));
    slack_log_.change(endpoints_[cell]) = slack_ps;
}

void Timer::settle(bool keep) {
    settle_logs(keep, net_log_, path_log_, slack_log_);
    to_arrive_.clear();
    for (IndexSet* set : {&to_check_, &retimed_, &moved_}) set->clear();
}

double Timer::worst_slack_ps() const {
    double slack_ps = environment_.period_ps;
    for (const double one : slacks_ps_) slack_ps = std::min(slack_ps, one);
    return slack_ps;
}

double Timer::slew_limit_ps(NetId net) const {
    double limit_ps = HUGE_VAL;
    const auto tighten = [&](const liberty::Pin& pin) {
        if (pin.max_slew_ps > 0) limit_ps = std::min<double>(limit_ps, pin.max_slew_ps);
    };
    for (const auto [cell, pin] : editor_.readers(net)) tighten(editor_[cell].cell->inputs[pin]);
    if (const auto& driver = editor_.driver(net))
        tighten(editor_[driver->instance].cell->outputs[driver->pin]);
    return limit_ps;
}

bool Timer::is_over_limits(NetId net, const NetTiming& timing) const {
    const std::optional<PinRef>& driver = editor_.driver(net);
    if (net < first_net || editor_.carries_clock(net) || (!driver && !editor_.is_used(net)))
        return false;
    const double most_ff =
        driver ? editor_[driver->instance].cell->outputs[driver->pin].max_load_ff : 0;
    // The true slew may exceed the stored one by as much as the tolerance.
    return (1 + slew_tolerance_) * std::ranges::max(timing.slew_ps) > slew_limit_ps(net) ||
           (most_ff > 0 && timing.switched_ff() > most_ff);
}

bool Timer::passed_a_limit() const {
    // A new driver or reader may have brought a tighter limit, so a net that was edited must be
    // within it. Any other may stay past its limit, as long as it gets no worse.
    bool passed = std::ranges::any_of(editor_.changes().nets.items(),
                                      [this](NetId net) { return is_over_limits(net); });
    net_log_.for_each_change([&](std::size_t index, const NetTiming& old) {
        const auto net = static_cast<NetId>(index);
        passed |= std::ranges::max(nets_[net].slew_ps) > std::ranges::max(old.slew_ps) &&
                  is_over_limits(net);
    });
    return passed;
}

} // namespace flmagen::optimize
