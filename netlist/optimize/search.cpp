// Cells are visited in random order, in batches. For each cell, the pass's candidate edits are
// simulated a few cells deep, and the best one is then simulated deeper. Each thread does that on
// its own workbench and undoes each trial, so it does not matter which thread takes a cell. Then
// every workbench applies the batch's winning edits, in order. New operands are drawn every few
// hundred cells, so that the search does not overfit the netlist to one sample.
#include "netlist/optimize/search.hpp"

#include "base/parallel.hpp"
#include "flma/integer.hpp"

#include <algorithm>
#include <atomic>

namespace flmagen::optimize {
namespace {

struct Winner {
    std::optional<Edit> edit;
    double cost_fj = 0;
    std::size_t trials = 0;
};

Winner best_edit(Workbench& bench, const Pass& pass, const PassKnobs& knobs, NetId target,
                 Random random) {
    const std::optional<CellId> cell = bench.editor.logic_behind(target);
    if (!cell || !pass.takes(bench.editor, *cell)) return {};
    const std::vector<Edit> edits = pass.candidates(bench, *cell, knobs.candidates, random);
    const Edit* best = nullptr;
    double least_fj = 0;
    for (const Edit& edit : edits)
        if (const std::optional<double> cost_fj = bench.trial(edit, knobs.first_depth, least_fj)) {
            best = &edit;
            least_fj = *cost_fj;
        }
    const std::optional<double> cost_fj =
        best == nullptr
            ? std::nullopt
            : bench.trial(*best, knobs.second_depth, -knobs.least_gain_gates * bench.gate_fj());
    return {cost_fj ? std::optional(*best) : std::nullopt, cost_fj.value_or(0), edits.size()};
}

/// The cells that the pass takes. Each is identified by its first output net, since nets keep their
/// numbers when cells are removed.
std::vector<NetId> targets_of(const Pass& pass, const Netlist& netlist) {
    std::vector<NetId> targets;
    const Editor editor(netlist);
    for (CellId cell = 0; cell < editor.cells(); ++cell)
        if (editor.is_logic(cell) && pass.takes(editor, cell))
            targets.push_back(editor[cell].outputs[0]);
    return targets;
}

} // namespace

std::size_t cycles_for(const Netlist& netlist, std::size_t wanted) {
    const std::size_t room = tuning.most_cell_cycles / (netlist.instances.size() + 1);
    return std::min(wanted, std::max(room, tuning.least_cycles));
}

Search::Search(SearchBench bench)
    : bench_(std::move(bench)), behaviors_(std::min(bench_.jobs, tuning.most_threads)) {}

PassStatistics Search::run(const Pass& pass, const PassKnobs& knobs, Netlist& netlist) {
    PassStatistics statistics;
    for (int round = 0; round < knobs.rounds; ++round) {
        std::vector<NetId> targets = targets_of(pass, netlist);
        Random random(0, draws_++);
        shuffle(targets, random);
        statistics.cells += targets.size();
        const std::size_t epochs = flma::divided_up(
            targets.size(),
            std::max(tuning.least_epoch_cells, netlist.instances.size() / tuning.most_epochs));
        for (std::size_t epoch = 0; epoch < epochs; ++epoch) {
            const std::size_t first = epoch * targets.size() / epochs;
            const std::size_t end = (epoch + 1) * targets.size() / epochs;
            run_epoch(pass, knobs, std::span(targets).subspan(first, end - first), netlist,
                      statistics);
            bench_.progress(
                (round + static_cast<double>(end) / static_cast<double>(targets.size())) /
                knobs.rounds);
        }
    }
    return statistics;
}

void Search::run_epoch(const Pass& pass, const PassKnobs& knobs, std::span<const NetId> targets,
                       Netlist& netlist, PassStatistics& statistics) {
    const std::uint64_t draw = draws_++;
    const std::size_t cycles = cycles_for(netlist, knobs.cycles);
    const Rows inputs = bench_.draw(draw, cycles);
    const int threads = static_cast<int>(behaviors_.size());
    std::vector<std::unique_ptr<Workbench>> benches(threads);
    std::vector<Edit> edits;
    const std::size_t batch =
        std::max(tuning.least_batch_cells, netlist.instances.size() / tuning.cells_per_batch_cell);
    for (std::size_t first = 0;; first += batch) {
        std::vector<Winner> winners(
            std::min(batch, targets.size() - std::min(first, targets.size())));
        std::atomic<std::size_t> next = 0;
        parallel_for(winners.empty() ? 1 : threads, threads, [&](std::size_t thread, int) {
            std::unique_ptr<Workbench>& bench = benches[thread];
            if (!bench)
                bench = std::make_unique<Workbench>(netlist, bench_.terms, inputs, cycles,
                                                    std::move(behaviors_[thread]));
            const std::size_t made = bench->make(edits);
            if (thread == 0) statistics.edits += made;
            for (std::size_t i = next++; i < winners.size(); i = next++)
                winners[i] =
                    best_edit(*bench, pass, knobs, targets[first + i], Random(draw, first + i));
        });
        if (winners.empty()) break;
        std::ranges::stable_sort(winners, {}, &Winner::cost_fj);
        edits.clear();
        for (const Winner& winner : winners) {
            statistics.trials += winner.trials;
            if (winner.edit) edits.push_back(*winner.edit);
        }
    }
    netlist = benches[0]->editor.finished();
    for (int thread = 0; thread < threads; ++thread)
        behaviors_[thread] = benches[thread]->simulator.release_behaviors();
}

} // namespace flmagen::optimize
