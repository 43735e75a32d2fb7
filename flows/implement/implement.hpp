// From a graph and its constraints to a checked netlist that meets its clock.
#pragma once

#include "flows/implement/effort.hpp"
#include "flows/implement/mapping.hpp"
#include "flows/library/cells.hpp"
#include "netlist/pipeline/technology.hpp"
#include "netlist/verilog/preamble.hpp"

namespace flmagen {

/// What every stage of a run works with.
struct Bench {
    const Cells& cells;
    int jobs;
    Workspace& workspace;
    Console& console;
};

/// One attempt's design.
struct Plan {
    Graph graph;
    std::string module;      ///< The graph's name in `verilog`.
    std::string verilog;     ///< Empty if ABC is to map the graph without Yosys.
    Preamble preamble;       ///< Of the mapped netlist.
    Constraints constraints; ///< With `free_clock`, the period is only what sizing aims for.
    bool free_clock = false; ///< The clock is then the fastest that the netlist meets.
    Goal goal = Goal::energy;
    bool strained = false; ///< Whether it needs the fastest mapping from the start.
    Techniques techniques{};
    /// If set, the netlist is written under this name too, and Yosys's files are not kept.
    std::string own_file{};
    EffortOptions effort{};
    /// Whether the search may leave other values in the registers inside a pipeline.
    bool may_change_registers = false;
    /// For a design of any size, whose clock may be far out of reach: a second mapping is tried
    /// only where the first comes near the clock, and sizing stops once it cannot get there.
    bool thrifty = false;
};

/// A clock that an attempt did not meet.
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
    /// Inputs that the energy is not measured on, to weigh the sizing and to choose a mapping.
    [[nodiscard]] virtual Trace sample() const = 0;
    /// At least so many more such rows for the search of --effort, which differ for each index.
    [[nodiscard]] virtual Rows search_inputs(std::uint64_t index, std::size_t cycles) const = 0;
    [[nodiscard]] virtual bool can_replan(const Miss& miss) const = 0;
    virtual void replan(const Miss& miss) = 0;
    /// A later plan may turn out worse. A source whose `verify` depends on its plan must then be
    /// able to go back.
    virtual void keep_plan() {}
    virtual void return_to_kept_plan() {}
    /// Against a reference that no pass has touched. Throws RunError at a difference.
    [[nodiscard]] virtual std::vector<Comparison> verify(const Mapped& mapped) const = 0;
};

/// For the source's present plan.
Sizer sizer_for(const DesignSource& source, const liberty::Catalog& catalog);

/// What --effort did.
struct Optimization {
    Mapped before;
    OptimizationReport report;
};

struct Implementation {
    Mapped mapped;       ///< As read back from the file that users get.
    double slack_ps = 0; ///< By OpenSTA; negative, and the best attempt's, if none met the clock.
    std::vector<Comparison> comparisons{};
    std::optional<Optimization> optimization{};
    std::vector<std::string> warnings{};
};

/// Leaves the netlist, its constraints and the tools' scripts in the workspace. `other_work` is
/// done once, on the first core that mapping leaves idle.
Implementation implement(DesignSource& source, const Bench& bench,
                         const std::function<void()>& other_work = {});

/// The seed of the operands that tune a netlist. No user can give it, so no figure is measured on
/// them.
inline constexpr std::uint64_t tuning_seed = ~std::uint64_t{0};

/// A period that no netlist misses.
inline constexpr double unhurried_ps = 1e8;

} // namespace flmagen
