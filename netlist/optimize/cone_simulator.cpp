// The whole trace is simulated as one window. A cell is simulated again from the window's start,
// and its new waveforms are stored after all the old ones, so an undo only has to point the nets
// back at the old ones. Cells run in topological order, by rank. A register ranks before the logic
// that feeds it, so a register whose data input changed waits for the next sweep. Its output
// changes only if an edit changed the values that it stores.
#include "netlist/optimize/cone_simulator.hpp"

#include "netlist/optimize/effort.hpp"

namespace flmagen::optimize {
namespace {

/// Each sweep carries a change through one stage of registers. The limit stops a change that keeps
/// going round a feedback loop.
constexpr int most_sweeps = 64;

bool is_near(std::span<const Tick> one, std::span<const Tick> other, Tick tolerance) {
    return std::ranges::equal(one, other,
                              [=](Tick a, Tick b) { return a + tolerance - b <= 2 * tolerance; });
}

} // namespace

ConeSimulator::ConeSimulator(const Editor& editor, const Timer& timer,
                             const Environment& environment, const Rows& inputs, std::size_t cycles,
                             Tick tolerance, CellTables::Behaviors known)
    : editor_(editor), timer_(timer), tables_(editor.netlist(), environment, std::move(known)),
      whole_(tables_, Delays::library), state_(whole_.state()), tolerance_(tolerance),
      per_cycle_(1 / static_cast<double>(cycles)), nets_(editor.netlist().nets()),
      cells_(editor.cells()), start_states_(state_.cell_states) {
    for (NetId net = 0; net < nets_.size(); ++net) nets_[net].start_level = state_.levels[net] != 0;
    whole_.run_window(inputs, 0, cycles, to_ticks(environment.period_ps));
    for (NetId net = 0; net < nets_.size(); ++net) {
        NetRecord& record = nets_[net];
        record.wave = state_.waves.place_of(net);
        record.swing_ticks = tables_.swing_ticks[net];
        for (const int edge : {liberty::fall, liberty::rise})
            record.input_delay[edge] = tables_.input_delay(net, edge);
        count_switching(net, record);
    }
    for (CellId cell = 0; cell < cells_.size(); ++cell)
        cells_[cell] = {tables_.behavior[cell], tables_.first_outcome[cell],
                        state_.tally.instances[cell].energy_fj()};
    settle(true);
}

void ConeSimulator::count_switching(NetId net, NetRecord& record) const {
    const std::optional<PinRef>& driver = editor_.driver(net);
    const liberty::Library& library = *editor_.netlist().library;
    const double load_ff = timer_.nets()[net].typical_ff;
    record.swings = state_.tally.swings(net, tables_);
    record.duty = static_cast<float>(static_cast<double>(state_.tally.high[net]) /
                                     static_cast<double>(state_.end - state_.begin));
    record.switching_fj =
        editor_.carries_clock(net) ? 0
        : driver
            ? record.swings * library.switching_fj(
                                  load_ff, editor_[driver->instance].cell->outputs[driver->pin])
            : record.swings * library.switching_fj(load_ff);
}

void ConeSimulator::note_changes() {
    for (const CellId cell : editor_.changes().cells.items()) edited_.insert(cell);
    for (const CellId cell : timer_.retimed().items()) retimed_.insert(cell);
    for (const NetId net : timer_.moved().items()) moved_.insert(net);
    for (const NetId net : editor_.changes().nets.items()) moved_.insert(net);
}

void ConeSimulator::grow() {
    const NetId nets = editor_.netlist().nets();
    nets_.resize(nets);
    cells_.resize(editor_.cells());
    if (tables_.swing_ticks.size() >= nets && distances_.size() >= cells_.size()) return;
    // These tables never shrink, so leave room for the next edits.
    constexpr std::size_t spare = 256;
    distances_.resize(cells_.size() + spare);
    tables_.make_room(nets + spare, distances_.size());
    state_.make_room(nets + spare, distances_.size());
}

void ConeSimulator::schedule(CellId cell, int distance) {
    distances_[cell] = scheduled_.insert(cell) ? distance : std::min(distances_[cell], distance);
    queue_.push(cell, editor_.rank(cell));
}

void ConeSimulator::reprice(CellId cell) {
    CellRecord& record = cell_log_.change(cell);
    tables_.price(cell, timer_.nets());
    record.behavior = tables_.behavior[cell];
    record.first_outcome = tables_.first_outcome[cell];
}

double ConeSimulator::update(int depth) {
    grow();
    for (const NetId net : moved_.items()) {
        if (net < first_net || editor_.carries_clock(net)) continue;
        NetRecord& record = net_log_.change(net);
        tables_.swing_ticks[net] = record.swing_ticks = to_ticks(
            editor_.netlist().library->thresholds.full_swing_ps(timer_.nets()[net].slew_ps));
        if (const std::optional<PinRef>& driver = editor_.driver(net))
            schedule(driver->instance, 1);
        else if (editor_.input_place(net))
            redrive(net, depth);
        else if (!editor_.is_used(net))
            record.swings = record.switching_fj = 0;
    }
    for (const CellId cell : retimed_.items()) {
        if (editor_[cell].cell == nullptr) continue;
        reprice(cell);
        schedule(cell, edited_.contains(cell) ? 0 : 1);
    }
    for (const CellId cell : edited_.items())
        if (editor_[cell].cell == nullptr) cell_log_.change(cell).energy_fj = 0;
    for (int sweep = 0; sweep < most_sweeps; ++sweep) {
        while (!queue_.empty()) run_cell(queue_.pop(), depth);
        for (const CellId cell : next_sweep_.items()) queue_.push(cell, 0);
        next_sweep_.clear();
    }
    queue_.clear();

    double change_fj = depth == whole_cone ? 0 : change_beyond_fj();
    net_log_.for_each_change([&](std::size_t net, const NetRecord& old) {
        change_fj += nets_[net].switching_fj - old.switching_fj;
    });
    cell_log_.for_each_change([&](std::size_t cell, const CellRecord& old) {
        change_fj += cells_[cell].energy_fj - old.energy_fj;
    });
    return change_fj * per_cycle_;
}

double ConeSimulator::change_beyond_fj() const {
    double change_fj = 0;
    net_log_.for_each_change([&](std::size_t net, const NetRecord& old) {
        for (const PinRef reader : editor_.readers(static_cast<NetId>(net)))
            if (!scheduled_.contains(reader.instance))
                change_fj += (nets_[net].swings - old.swings) * transition_fj_[reader.instance];
    });
    return change_fj;
}

/// Shifts an input port's transitions by the change in its external driver's delay. Each transition
/// stays in its cycle.
void ConeSimulator::redrive(NetId input, int depth) {
    NetRecord& record = net_log_.change(input);
    tables_.timing[input] = timer_.nets()[input];
    const liberty::ByEdge<Tick> before = record.input_delay;
    for (const int edge : {liberty::fall, liberty::rise})
        record.input_delay[edge] = tables_.input_delay(input, edge);
    std::vector<Tick> times(wave(input).begin(), wave(input).end());
    for (int level = int{record.start_level}; Tick & time : times) {
        level ^= 1;
        time += record.input_delay[level] - before[level];
    }
    state_.restart(input, record.start_level);
    state_.record(input, times);
    end_wave(input, record.start_level, 1, depth);
}

void ConeSimulator::run_cell(CellId cell, int depth) {
    const Instance& instance = editor_[cell];
    // The drivers of a three-state bus share its level, so one cannot be simulated alone.
    if (!instance.outputs.empty() && !editor_.bus_drivers(instance.outputs[0]).empty()) return;
    const std::size_t pins = instance.inputs.size();
    std::uint32_t start = editor_.is_logic(cell) || cell >= start_states_.size()
                              ? 0
                              : start_states_[cell] >> pins << pins;
    for (std::size_t pin = 0; pin < pins; ++pin)
        start |= std::uint32_t{nets_[instance.inputs[pin]].start_level} << pin;
    const unsigned start_levels = tables_.behavior[cell]->outputs[start];
    state_.cell_states[cell] = static_cast<std::uint16_t>(start);
    state_.tally.instances[cell] = {};
    for (std::size_t o = 0; o < instance.outputs.size(); ++o)
        state_.restart(instance.outputs[o], (start_levels >> o & 1) != 0);
    merger_.run(state_, cell);
    cell_log_.change(cell).energy_fj = state_.tally.instances[cell].energy_fj();
    for (std::size_t o = 0; o < instance.outputs.size(); ++o)
        end_wave(instance.outputs[o], (start_levels >> o & 1) != 0, distances_[cell], depth);
}

void ConeSimulator::end_wave(NetId net, bool start_level, int distance, int depth) {
    NetRecord& record = net_log_.change(net);
    count_switching(net, record);
    if (start_level == record.start_level &&
        is_near(state_.waves[net], state_.waves.at(record.wave), tolerance_))
        return state_.waves.point(net, record.wave);
    record.start_level = start_level;
    record.wave = state_.waves.place_of(net);
    for (const auto [reader, pin] : editor_.readers(net)) {
        if (distance >= depth && !scheduled_.contains(reader)) continue;
        if (passes_through(editor_[reader], pin)) {
            schedule(reader, distance + 1);
            continue;
        }
        if (scheduled_.insert(reader)) distances_[reader] = distance + 1;
        next_sweep_.insert(reader);
    }
}

void ConeSimulator::settle(bool keep) {
    if (!keep) {
        net_log_.for_each_change([&](std::size_t net, const NetRecord& old) {
            state_.waves.point(static_cast<NetId>(net), old.wave);
            tables_.swing_ticks[net] = old.swing_ticks;
        });
        cell_log_.for_each_change([&](std::size_t cell, const CellRecord& old) {
            tables_.behavior[cell] = old.behavior;
            tables_.first_outcome[cell] = old.first_outcome;
        });
        state_.waves.drop_after(settled_times_);
        tables_.drop_outcomes_after(settled_outcomes_);
    }
    settle_logs(keep, net_log_, cell_log_);
    settled_times_ = state_.waves.transitions();
    settled_outcomes_ = tables_.prices.size();
    for (IndexSet* set : {&edited_, &retimed_, &moved_, &scheduled_}) set->clear();
    if (keep) price_transitions();
}

void ConeSimulator::price_transitions() {
    transition_fj_.assign(cells_.size(), 0);
    const std::vector<CellId> order = editor_.order();
    for (const CellId cell : order) {
        if (!editor_[cell].cell->stores()) continue;
        const std::span prices =
            std::span(tables_.prices)
                .subspan(cells_[cell].first_outcome, cells_[cell].behavior->outcomes.size());
        transition_fj_[cell] =
            tuning.glitch_survival / quanta_per_fj *
            static_cast<double>(std::ranges::max(prices, {}, &PricedOutcome::own).own);
    }
    for (auto cell = order.rbegin(); cell != order.rend(); ++cell) {
        const Instance& instance = editor_[*cell];
        if (instance.cell->stores()) continue;
        double energy_fj = cells_[*cell].energy_fj;
        for (const NetId net : instance.outputs) {
            energy_fj += nets_[net].switching_fj;
            for (const PinRef reader : editor_.readers(net))
                energy_fj += nets_[net].swings * transition_fj_[reader.instance];
        }
        double transitions = 1;
        for (const NetId net : instance.inputs) transitions += nets_[net].swings;
        transition_fj_[*cell] = tuning.glitch_survival * energy_fj / transitions;
    }
}

double ConeSimulator::energy_fj() const {
    double sum_fj = 0;
    for (const NetRecord& net : nets_) sum_fj += net.switching_fj;
    for (const CellRecord& cell : cells_) sum_fj += cell.energy_fj;
    return sum_fj * per_cycle_;
}

} // namespace flmagen::optimize
