// One description for each unit, which feeds the command line, help, sweeps and testbenches.
#pragma once

#include "base/flags.hpp"
#include "base/random.hpp"
#include "gen/blocks/choices.hpp"
#include "gen/units/model.hpp"
#include "gen/units/reference.hpp"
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
    Word loop_registers{};      ///< Those that close a loop, which no further stage can shorten.
    int product_stages = 0;     ///< Of a dot unit: the cycles before its accumulator.
    std::size_t adder_bits = 0; ///< As a Part has them.
    Schedule estimate{};        ///< For the whole, without the nodes' stages.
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
    Choices choices{};
    std::size_t adder_bits = 0; ///< The full adders that it would have if all its adders rippled.
};

using Planner = std::function<Part(const PartRequest&)>;

using Setting = std::pair<std::string, std::variant<std::int64_t, bool, std::string>>;
/// A unit's parameters, given or derived, under their flags' names.
using Settings = std::vector<Setting>;

/// The most input bits for which every input is tried, with a quick model and with a slow one.
inline constexpr int max_exhaustive_bits = 26;
inline constexpr int slow_exhaustive_bits = 22;

/// The operands of one result, each term's after the last's.
struct Operation {
    Values words;
    /// The numbers that the words were rounded from, if that is known. One that is NaN is not.
    std::vector<RandomReal> reals{};
};

/// Where a unit that is a user's own module came from.
struct ModuleSource {
    std::string module;
    std::string hash; ///< Of its logic and its ports.
    std::vector<std::string> warnings;
};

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

    /// The operations back to back. The first `warm_up` are not measured. `place` is that of the
    /// first measured one among all that a run measures.
    [[nodiscard]] virtual Trace trace(const Unit& unit, const Design& design,
                                      const std::vector<Values>& operations, std::size_t warm_up,
                                      std::size_t place) const = 0;
    /// So many cycles of corner and typical terms, with every awkward timing that the ports allow.
    [[nodiscard]] virtual Trace checking_trace(const Unit& unit, const Design& design,
                                               Random& random, std::size_t terms) const = 0;
};

/// An operation in every cycle, through `Unit::logic`.
std::shared_ptr<const UnitKind> pipelined();

/// A unit with all its parameters fixed.
struct Unit {
    std::string name;
    Settings parameters;
    std::string function;           ///< Where it is not what the description's `ports` say.
    std::vector<PortSpec> operands; ///< Of one term.
    std::vector<PortSpec> results;
    int lanes = 1; ///< The terms that it takes in a cycle. Each operand's port holds so many words.

    Model model;
    MatrixModel matrix_model; ///< Of a dot unit.
    Reference reference;
    /// Up to so many input bits, netlists are compared with the model on every input.
    int exhaustive_bits = slow_exhaustive_bits;

    std::function<Values(Random&)> typical; ///< The stimulus for energy.
    std::function<Values(Random&)> corner;  ///< Operands that are likely to find a fault.
    /// Of a dot unit, whose terms need not be independent: a typical vector of so many.
    std::function<Operation(Random&, int)> typical_vector;
    bool wants_positive_operand = false; ///< Since a negative one would only ever give NaN.

    Logic logic;
    std::shared_ptr<const UnitKind> kind = pipelined();
    /// With `--method auto`, the units to choose among. This one then stands for the first.
    std::vector<Unit> candidates;
    std::optional<ModuleSource> source;

    /// The model's results for one operation, whose terms' operands lie end to end.
    [[nodiscard]] Values evaluate(const Values& operation) const;
    /// The operands of so many typical terms, end to end.
    [[nodiscard]] Operation typical_operation(Random& random, int terms) const;
    /// Why an operand's word is not valid, or nothing if it is.
    [[nodiscard]] std::string refusal(std::size_t operand, const Integer& word) const;
    /// The input words of the valid operands among these, where all operands fit one word.
    [[nodiscard]] Rows valid_inputs(std::uint64_t first, std::uint64_t end) const;
    /// The end of the input words that hold all valid operands, on the same condition.
    [[nodiscard]] std::uint64_t inputs_end() const;
    /// The arguments that make the same unit again.
    [[nodiscard]] Arguments arguments() const;
    /// The ports but for the clock: the operands and results, and the kind's handshake.
    [[nodiscard]] std::vector<PortSpec> inputs() const;
    [[nodiscard]] std::vector<PortSpec> outputs() const;
};

struct UnitDescription {
    std::string name;
    std::string summary;
    std::string ports;
    std::vector<Flag> parameters;
    std::function<Unit(Arguments)> make; ///< From arguments that are all its own.
    bool accumulates = false;            ///< As the kind of what it makes does.
};

/// For a record of parameters with `bind` and `make`, whose first fields are `fixed`.
template <Bindable Record, class... Fixed>
UnitDescription described(std::string name, std::string summary, std::string ports,
                          Fixed... fixed) {
    const auto make = [=](Arguments arguments) {
        Record record{fixed...};
        FlagBinder flags;
        record.bind(flags);
        flags.take(arguments, {});
        return record.make();
    };
    Record defaults{fixed...};
    FlagBinder flags;
    defaults.bind(flags);
    return {std::move(name), std::move(summary), std::move(ports), flags.flags(), make};
}

/// The unit of `--method auto`.
Unit choice_among(std::vector<Unit> candidates);

/// Each of these is one file, and belongs to a family in families.cpp.
std::vector<UnitDescription> elementary_units();
std::vector<UnitDescription> cordic_units();
std::vector<UnitDescription> block_units();
std::vector<UnitDescription> flma_units();
std::vector<UnitDescription> converter_units();
std::vector<UnitDescription> float_units();
std::vector<UnitDescription> dot_units();
std::vector<UnitDescription> float_function_units();
std::vector<UnitDescription> formula_units();
std::vector<UnitDescription> own_module_units();

const std::vector<UnitDescription>& all_units();
const UnitDescription& describe_unit(const std::string& name);
/// Refuses an argument that is not one of its parameters.
void check_parameters(const UnitDescription& unit, const Arguments& arguments);
Unit make_unit(const std::string& name, const Arguments& arguments);

} // namespace flmagen
