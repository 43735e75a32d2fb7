// Runs one pass over a netlist.
#pragma once

#include "netlist/optimize/pass.hpp"

namespace flmagen::optimize {

struct PassStatistics {
    std::size_t cells = 0;  ///< Cells that the pass visited.
    std::size_t trials = 0; ///< Edits that it simulated.
    std::size_t edits = 0;  ///< Edits that it made.
};

/// Returns at least `cycles` rows of input values, starting from reset. Each index gives a
/// different sample.
using Draw = std::function<Rows(std::uint64_t index, std::size_t cycles)>;

/// How many of the `wanted` cycles to simulate, so that the waveforms fit in memory.
std::size_t cycles_for(const Netlist& netlist, std::size_t wanted);

struct SearchBench {
    const Terms& terms;
    int jobs;
    Draw draw;
    /// Called with the fraction of the pass that is done.
    std::function<void(double)> progress;
};

/// Keeps what successive passes share. Its results do not depend on the number of jobs.
class Search {
public:
    explicit Search(SearchBench bench);

    PassStatistics run(const Pass& pass, const PassKnobs& knobs, Netlist& netlist);

private:
    /// Runs the pass on the given targets, with one sample of operands.
    void run_epoch(const Pass& pass, const PassKnobs& knobs, std::span<const NetId> targets,
                   Netlist& netlist, PassStatistics& statistics);

    SearchBench bench_;
    std::uint64_t draws_ = 0;
    std::vector<CellTables::Behaviors> behaviors_; ///< One for each thread.
};

} // namespace flmagen::optimize
