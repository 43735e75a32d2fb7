// Turns a graph and its constraints into a verified netlist that meets its clock.
#pragma once

#include "flows/implement/effort.hpp"
#include "flows/implement/mapping.hpp"
#include "flows/library/cells.hpp"
#include "netlist/pipeline/technology.hpp"
#include "netlist/verilog/preamble.hpp"

namespace flmagen {

/// The context that every stage of a run shares.
struct Bench {
    const Cells& cells;
    int jobs;
    Workspace& workspace;
    Console& console;
};

/// The design that one attempt at timing closure maps.
struct Plan {
    Graph graph;
    std::string module;      ///< The graph's name in `verilog`.
    std::string verilog;     ///< Empty if ABC is to map the graph without Yosys.
    Preamble preamble;       ///< The comment and attributes that head the mapped netlist's file.
    Constraints constraints; ///< With `free_clock`, the period is only what sizing aims for.
    bool free_clock = false; ///< If set, the clock is the fastest that the netlist meets.
    Goal goal = Goal::energy;
    /// Whether timing is so tight that the first attempt already tries the fastest mapping.
    bool strained = false;
    Techniques techniques{};
    /// If set, the netlist is written under this name too, and Yosys's files are not kept.
    std::string own_file{};
    EffortOptions effort{};
    /// Whether the optimizer may change the values that a pipeline's internal registers hold.
    bool may_change_registers = false;
    /// Saves run time on a design that may be large, or far from meeting its clock. A second
    /// mapping is tried only if the first comes near the clock, and sizing stops once the clock is
    /// out of reach.
    bool thrifty = false;
};

/// How an attempt missed its clock.
struct Miss {
    double slack_ps;
    std::optional<RegisterId> endpoint; ///< The origin of the register with the least slack.
};

/// Where the design comes from: a generator, or somebody's RTL.
class DesignSource {
public:
    virtual ~DesignSource() = default;

    [[nodiscard]] virtual const Plan& plan() const = 0;
    /// Adds what the graph could not hold, and gives the registers their true origins.
    virtual void complete(Mapped& /*mapped*/) const {}
    /// A trace whose toggles weight the sizing and decide between mappings. The reported energy is
    /// measured on other inputs.
    [[nodiscard]] virtual Trace sample() const = 0;
    /// At least `cycles` rows of further tuning inputs, for the optimizer of --effort. Each index
    /// gives different rows.
    [[nodiscard]] virtual Rows search_inputs(std::uint64_t index, std::size_t cycles) const = 0;
    [[nodiscard]] virtual bool can_replan(const Miss& miss) const = 0;
    virtual void replan(const Miss& miss) = 0;
    /// These save and restore the best plan so far, since a later one may be worse. A source must
    /// implement them if its `verify` depends on its plan.
    virtual void keep_plan() {}
    virtual void return_to_kept_plan() {}
    /// Checks the netlist against a reference that no optimization pass has touched. Throws
    /// RunError at a mismatch.
    [[nodiscard]] virtual std::vector<Comparison> verify(const Mapped& mapped) const = 0;
};

/// A sizer for the source's current plan.
Sizer sizer_for(const DesignSource& source, const liberty::Catalog& catalog);

/// What --effort did.
struct Optimization {
    Mapped before;
    OptimizationReport report;
};

struct Implementation {
    Mapped mapped; ///< As read back from the file that users get.
    /// OpenSTA's slack. If no attempt met the clock, it is the best attempt's, and negative.
    double slack_ps = 0;
    std::vector<Comparison> comparisons{};
    std::optional<Optimization> optimization{};
    std::vector<std::string> warnings{};
};

/// Leaves the netlist, its constraints and the tools' scripts in the workspace. `other_work` runs
/// once, on the first core that mapping leaves idle.
Implementation implement(DesignSource& source, const Bench& bench,
                         const std::function<void()>& other_work = {});

/// The seed of the operands that a netlist is tuned on. --seed cannot take this value, so no
/// reported figure is measured on them.
inline constexpr std::uint64_t tuning_seed = ~std::uint64_t{0};

/// A clock period so long that every netlist meets it.
inline constexpr double unhurried_ps = 1e8;

} // namespace flmagen
