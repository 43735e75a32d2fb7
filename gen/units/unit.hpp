// One description for each unit, which feeds the command line, help, sweeps and testbenches.
#pragma once

#include "base/flags.hpp"
#include "base/random.hpp"
#include "flma/table.hpp"
#include "gen/blocks/choices.hpp"
#include "gen/units/encoding.hpp"
#include "netlist/pipeline/schedule.hpp"

#include <functional>
#include <memory>
#include <variant>

namespace flmagen {

struct Target {
    Technology technology;
    PipelineRequest pipeline;
    bool clock_gates = false;
    /// The share of the period that an accumulator's loop is planned for, apart from the rest.
    double loop_share = 1;
};

struct Design {
    Graph graph;
    int latency = 0;
    Word slow_registers{}; ///< The flip-flops whose paths have `slow_cycles`.
    int slow_cycles = 1;
    Word loop_registers{};  ///< Those that close a loop, which no further stage can shorten.
    int product_stages = 0; ///< Of a dot unit: the cycles before its accumulator.
    Schedule estimate{};    ///< For the whole, without the nodes' stages.
};

/// Combinational logic, from words in to words out.
using Logic = std::function<std::vector<Word>(Builder&, Choices&, const std::vector<Word>&)>;

/// A piece of logic that is to be structured and cut into stages.
struct PartRequest {
    std::string name;
    Logic logic;
    std::vector<PortSpec> inputs;
    std::vector<PortSpec> outputs; ///< Those that it leaves out are numbered.
    Rows samples;
    Technology technology;
    PipelineRequest pipeline;
};

struct Part {
    Graph graph;
    Schedule schedule;
};

using Planner = std::function<Part(const PartRequest&)>;

/// What `flmagen accuracy` needs to know of an exp or a log.
struct Elementary {
    flma::Function function;
    Integer inputs;
    /// An input next to which one of the digits changes.
    std::function<Integer(Random&)> boundary;
    flma::Base base = flma::Base::e;
    double max_ulp = 1;    ///< The error allowed.
    bool monotonic = true; ///< Whether it is meant to be.
};

using Setting = std::pair<std::string, std::variant<std::int64_t, bool, std::string>>;

struct Unit;

/// How operations enter and leave a unit: its frame of registers, and the cycles that drive it.
/// An operation is all the operands of one result, such as a whole vector of a dot unit.
class UnitKind {
public:
    virtual ~UnitKind() = default;

    [[nodiscard]] virtual Design build(const Unit& unit, const Target& target,
                                       const Planner& plan) const = 0;
    /// Whether a result gathers the operands of several cycles. The frame then fixes the latency.
    [[nodiscard]] virtual bool accumulates() const = 0;
    /// Sets of operands in a typical operation. Energy is given for each.
    [[nodiscard]] virtual int terms() const = 0;
    /// The ports beside the operands and results.
    [[nodiscard]] virtual std::vector<PortSpec> control_inputs() const = 0;
    [[nodiscard]] virtual std::vector<PortSpec> control_outputs() const = 0;
    /// The levels of the control inputs at which an operation enters in every cycle, if it can.
    [[nodiscard]] virtual std::vector<bool> flowing_controls() const { return {}; }
    /// From the start of one typical operation to the next, back to back.
    [[nodiscard]] virtual int interval(const Design& design) const = 0;

    /// The operations back to back. The first `warm_up` are not measured.
    [[nodiscard]] virtual Trace trace(const Unit& unit, const Design& design,
                                      const std::vector<Values>& operations,
                                      std::size_t warm_up) const = 0;
    /// So many corner and typical terms, with every awkward timing that the ports allow.
    [[nodiscard]] virtual Trace checking_trace(const Unit& unit, const Design& design,
                                               Random& random, std::size_t terms) const = 0;
};

/// An operation in every cycle, through `Unit::logic`.
std::shared_ptr<const UnitKind> pipelined();

/// A unit with all its parameters fixed.
struct Unit {
    std::string name;
    std::vector<Setting> parameters;
    std::string function; ///< Where it is not what the description's `ports` say.
    std::vector<PortSpec> operands;
    std::vector<PortSpec> results;

    /// The results for valid operands. A dot unit takes a, b, a, b and so on.
    std::function<Values(const Values&)> model;
    /// The same model, in place on rows of one word, where it fits machine integers.
    std::function<void(std::span<std::uint64_t>)> fast_model;
    /// Each operand's word is valid unless this gives a reason.
    std::function<std::string(std::size_t operand, const Integer&)> refusal;

    std::function<Values(Random&)> typical; ///< The stimulus for energy.
    std::function<Values(Random&)> corner;  ///< Operands that are likely to find a fault.
    std::optional<Elementary> elementary;
    /// The real result for real operands, of a unit that is neither exact nor elementary.
    std::function<flma::Real(const std::vector<flma::Real>&)> truth;

    Logic logic;
    std::shared_ptr<const UnitKind> kind = pipelined();
    /// With `--method auto`, the units to choose among, of which this is the first. Each has all
    /// the unit's arguments, and replaces the user's whole: one of shift-and-add has no --max-ulp.
    std::vector<Arguments> candidates;

    /// The operands of so many typical terms, end to end.
    [[nodiscard]] Values typical_operation(Random& random, int terms) const;
    [[nodiscard]] bool accepts(const Values& values) const;
    /// The ports but for the clock: the operands and results, and the kind's handshake.
    [[nodiscard]] std::vector<PortSpec> inputs() const;
    [[nodiscard]] std::vector<PortSpec> outputs() const;
};

struct UnitDescription {
    std::string name;
    std::string summary;
    std::string ports;
    std::vector<Flag> parameters;
    std::function<Unit(const Parameters&)> make;
    bool accumulates = false; ///< As the kind of what it makes does.
};

/// Each family is one file, and one line in unit.cpp.
std::vector<UnitDescription> elementary_units();
std::vector<UnitDescription> block_units();
std::vector<UnitDescription> flma_units();
std::vector<UnitDescription> float_units();

const std::vector<UnitDescription>& all_units();
const UnitDescription& describe_unit(const std::string& name);
Unit make_unit(const std::string& name, const Arguments& arguments);

} // namespace flmagen
