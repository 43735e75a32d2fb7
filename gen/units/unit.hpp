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
    /// The share of the clock period that an accumulator's loop is planned for. It lets the loop be
    /// tightened without tightening the rest.
    double loop_share = 1;
};

struct Design {
    Graph graph;
    int latency = 0;
    Word slow_registers{}; ///< The flip-flops that launch multicycle paths of `slow_cycles`.
    int slow_cycles = 1;
    Word loop_registers{};  ///< The flip-flops in feedback loops, which pipelining cannot shorten.
    int product_stages = 0; ///< In a dot unit, the pipeline stages before the accumulator.
    std::size_t adder_bits = 0; ///< The total of its parts' `adder_bits`.
    Schedule estimate{};        ///< Estimates for the whole design. Its `stage` is empty.
};

/// Combinational logic, from words in to words out.
using Logic = std::function<std::vector<Word>(Builder&, Choices&, const std::vector<Word>&)>;

/// A piece of logic that is to be structured and cut into stages.
struct PartRequest {
    std::string name;
    Logic logic;
    std::vector<PortSpec> inputs;
    std::vector<PortSpec> outputs; ///< Outputs beyond these are named y and their index.
    Rows samples;
    Technology technology;
    PipelineRequest pipeline;
};

struct Part {
    Graph graph;
    Schedule schedule;
    Choices choices{};
    std::size_t adder_bits = 0; ///< Its count of full adders if all its adders were ripple-carry.
};

using Planner = std::function<Part(const PartRequest&)>;

using Setting = std::pair<std::string, std::variant<std::int64_t, bool, std::string>>;
/// A unit's parameters, given or derived, under their flags' names.
using Settings = std::vector<Setting>;

/// The widest input, in bits, that is tested exhaustively: with a fast model, and with a slow one.
inline constexpr int max_exhaustive_bits = 26;
inline constexpr int slow_exhaustive_bits = 22;

/// The operands of one result, term after term.
struct Operation {
    Values words;
    /// The real numbers that the words were rounded from, if they are known. NaN marks one that is
    /// unknown.
    std::vector<RandomReal> reals{};
};

/// Where a unit that is a user's own module came from.
struct ModuleSource {
    std::string module;
    std::string hash; ///< A hash of its logic and its ports.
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
    /// The number of terms (sets of operands) in a typical operation. Energy is reported per term.
    [[nodiscard]] virtual int terms() const = 0;
    /// The control ports, which are neither operands nor results.
    [[nodiscard]] virtual std::vector<PortSpec> control_inputs() const = 0;
    [[nodiscard]] virtual std::vector<PortSpec> control_outputs() const = 0;
    /// The values of the control inputs that make an operation enter in every cycle, if the kind
    /// allows that.
    [[nodiscard]] virtual std::vector<bool> flowing_controls() const { return {}; }
    /// The initiation interval: the cycles from the start of one typical operation to the next.
    [[nodiscard]] virtual int interval(const Design& design) const = 0;

    /// A trace of the operations back to back. The first `warm_up` are not measured. `place` is the
    /// index of the first measured one among all that the run measures.
    [[nodiscard]] virtual Trace trace(const Unit& unit, const Design& design,
                                      const std::vector<Values>& operations, std::size_t warm_up,
                                      std::size_t place) const = 0;
    /// A trace for verification: at least `terms` cycles of corner-case and typical operands, with
    /// all the gaps, stalls and resets that the ports allow.
    [[nodiscard]] virtual Trace checking_trace(const Unit& unit, const Design& design,
                                               Random& random, std::size_t terms) const = 0;
};

/// The plain pipeline, which passes one operation through `Unit::logic` in every cycle.
std::shared_ptr<const UnitKind> pipelined();

/// A unit with all its parameters fixed.
struct Unit {
    std::string name;
    Settings parameters;
    std::string function; ///< What it computes, if that differs from the description's `ports`.
    std::vector<PortSpec> operands; ///< The operands of one term.
    std::vector<PortSpec> results;
    int lanes = 1; ///< Terms taken in each cycle. Each operand's port holds one word for each lane.

    Model model;
    MatrixModel matrix_model; ///< Only dot units have one.
    Reference reference;
    /// Netlists with at most this many input bits are compared with the model on every input.
    int exhaustive_bits = slow_exhaustive_bits;

    std::function<Values(Random&)> typical; ///< The stimulus for energy.
    std::function<Values(Random&)> corner;  ///< Operands that are likely to find a fault.
    /// Draws a typical vector of the given length. Only dot units have this, since their terms need
    /// not be independent.
    std::function<Operation(Random&, int)> typical_vector;
    /// Set if a negative operand always gives NaN, so that typical operands should be positive.
    bool wants_positive_operand = false;

    Logic logic;
    std::shared_ptr<const UnitKind> kind = pipelined();
    /// With `--method auto`, the units to choose among. This unit is then a copy of the first.
    std::vector<Unit> candidates;
    std::optional<ModuleSource> source;

    /// The model's results for one operation, whose terms' operands lie end to end.
    [[nodiscard]] Values evaluate(const Values& operation) const;
    /// The operands of `terms` typical terms, end to end.
    [[nodiscard]] Operation typical_operation(Random& random, int terms) const;
    /// Why an operand's word is not valid, or nothing if it is.
    [[nodiscard]] std::string refusal(std::size_t operand, const Integer& word) const;
    /// The valid inputs from `first` to before `end`. An input is all operands concatenated, and
    /// must fit one machine word.
    [[nodiscard]] Rows valid_inputs(std::uint64_t first, std::uint64_t end) const;
    /// One past the last such input that can be valid.
    [[nodiscard]] std::uint64_t inputs_end() const;
    /// The arguments that make the same unit again.
    [[nodiscard]] Arguments arguments() const;
    /// All ports except the clock: the operands or results, and then the kind's control ports.
    [[nodiscard]] std::vector<PortSpec> inputs() const;
    [[nodiscard]] std::vector<PortSpec> outputs() const;
};

struct UnitDescription {
    std::string name;
    std::string summary;
    std::string ports;
    std::vector<Flag> parameters;
    std::function<Unit(Arguments)> make; ///< Every argument must be one of `parameters`.
    bool accumulates = false; ///< Equals UnitKind::accumulates of the units that it makes.
};

/// Describes a unit from a record of parameters that has `bind` and `make`. `fixed` initializes the
/// record's first fields.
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

/// The placeholder unit of `--method auto`, which holds the candidates.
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
