// The pipeliner estimates a piece's energy from its toggles, so each piece needs typical inputs.
// They come from simulating typical vectors through the pieces in order.
#include "gen/dot/planning.hpp"

#include "gen/design.hpp"
#include "gen/kinds/frame.hpp"
#include "gen/kinds/traces.hpp"
#include "netlist/pipeline/glitches.hpp"
#include "netlist/sim/bit_parallel.hpp"

namespace flmagen {
namespace {

/// The cycles that each stage of a slow conversion has. More would let glitches build up, and
/// make short vectors wait longer; fewer would take more registers.
constexpr int slow_conversion_cycles = 3;

// The next two constants are in units of one register's clock energy.
/// The energy that a register saves in a gated cycle: its own clocking, and the toggles downstream.
constexpr double idle_register_worth = 1.5;
/// What a lane's clock gate and its enable cost in each cycle.
constexpr double zero_gate_cost = 2;

constexpr const char* zero_gates_choice = "zero_gates";
constexpr const char* registers_choice = "product_registers";

/// A piece of logic with named inputs. It is simulated one row at a time, since a row may depend on
/// the results of the row before, and it keeps those rows as its samples.
template <template <class> class Inputs>
class Piece {
public:
    using NamedLogic = std::function<std::vector<Word>(Builder&, Choices&, const Inputs<Word>&)>;

    Piece(Inputs<int> widths, const NamedLogic& logic)
        : request_(request_for(listed(widths), logic)), graph_(plain_graph(request_)),
          simulator_(graph_), row_(request_.samples.width(), BitSimulator::lanes) {
        for (const Port& port : graph_.outputs)
            outputs_.emplace_back(port.name, width_of(port.bits));
    }

    [[nodiscard]] std::vector<int> output_widths() const {
        std::vector<int> widths(outputs_.size());
        std::ranges::transform(outputs_, widths.begin(), &PortSpec::width);
        return widths;
    }

    void add_sample(const Inputs<Integer>& inputs) {
        append_row(request_.samples, request_.inputs, listed(inputs));
    }
    /// The outputs for each of up to BitSimulator::lanes rows. The first row becomes a sample.
    std::vector<Values> step_all(const std::vector<Inputs<Integer>>& rows) {
        add_sample(rows[0]);
        for (std::size_t i = 0; i < rows.size(); ++i)
            put_values(row_[i], request_.inputs, listed(rows[i]));
        const Rows outputs = simulator_.run(row_);
        std::vector<Values> values(rows.size());
        for (std::size_t i = 0; i < rows.size(); ++i) values[i] = get_values(outputs[i], outputs_);
        return values;
    }
    Values step(const Inputs<Integer>& inputs) { return step_all({inputs})[0]; }

    /// `name` must differ for each way of planning a piece, since the search resumes from its last
    /// result under that name.
    [[nodiscard]] Part planned(const Planner& plan, const std::string& name,
                               const Technology& technology, const PipelineRequest& pipeline) {
        request_.name = name;
        request_.technology = technology;
        request_.pipeline = pipeline;
        return plan(request_);
    }

private:
    static PartRequest request_for(const std::vector<int>& widths, const NamedLogic& logic) {
        PartRequest request{"", [logic](Builder& b, Choices& choices, const std::vector<Word>& in) {
                                return logic(b, choices, named<Inputs>(in));
                            }};
        for (const int width : widths)
            request.inputs.emplace_back("x" + std::to_string(request.inputs.size()), width);
        request.samples = Rows(total_width(request.inputs), 0);
        return request;
    }
    static Graph plain_graph(const PartRequest& request) {
        Choices any_choices;
        return combinational(request, any_choices);
    }

    PartRequest request_;
    Graph graph_;
    BitSimulator simulator_;
    Rows row_;
    std::vector<PortSpec> outputs_;
};

/// The inputs of one cycle.
struct Cycle {
    Values a; ///< One word for each lane, as in `b`.
    Values b;
    bool first;
};

std::vector<Cycle> sample_cycles(const Unit& unit) {
    Random random = sample_random();
    const int terms = std::min<int>(unit.kind->terms(), GlitchModel::sample_rows * unit.lanes);
    std::vector<Cycle> cycles;
    while (cycles.size() < GlitchModel::sample_rows) {
        const Values words = unit.typical_operation(random, terms).words;
        for (int term = 0; term < terms; ++term) {
            if (term % unit.lanes == 0)
                cycles.push_back({Values(unit.lanes), Values(unit.lanes), term == 0});
            cycles.back().a[term % unit.lanes] = words[2 * term];
            cycles.back().b[term % unit.lanes] = words[2 * term + 1];
        }
    }
    cycles.resize(GlitchModel::sample_rows);
    return cycles;
}

/// The words side by side, the first in the low bits.
Integer joined_lanes(const Values& words, int bits) {
    Integer whole = 0;
    for (auto word = words.rbegin(); word != words.rend(); ++word) whole = (whole << bits) + *word;
    return whole;
}

/// The four pieces, with their samples.
struct Pieces {
    Pieces(const DotParts& parts, int operand_bits)
        : parts(parts), accumulator(*parts.accumulator), operand_bits(operand_bits),
          tracker({.a = parts.lanes * operand_bits,
                   .b = parts.lanes * operand_bits,
                   .scale = accumulator.scale_bits(),
                   .first = 1},
                  [this](Builder& b, Choices& choices, const TrackerInputs<Word>& in) {
                      return listed(accumulator.track(b, choices, in));
                  }),
          tracked(named<TrackerOutputs>(tracker.output_widths())),
          product({.a = operand_bits, .b = operand_bits, .tag = tracked.tag / parts.lanes},
                  std::bind_front(&Pieces::product_logic, this)),
          term_bits(product.output_widths()[0]),
          loop(loop_widths(term_bits),
               [this](Builder& b, Choices& choices, const LoopInputs<Word>& in) {
                   b.set_block_prefix(sum_prefix());
                   return std::vector<Word>{accumulator.accumulate(b, choices, in)};
               }),
          conversion({.sum = accumulator.sum_bits(), .scale = tracked.scale},
                     std::bind_front(&Pieces::conversion_logic, this)) {}

    [[nodiscard]] LoopInputs<int> loop_widths(int lane_bits) const {
        return {.term = parts.lanes * lane_bits,
                .sum = accumulator.sum_bits(),
                .empty = 1,
                .scale = tracked.scale,
                .scale_before = tracked.scale,
                .changed = tracked.changed};
    }

    std::vector<Word> product_logic(Builder& b, Choices& choices,
                                    const TermInputs<Word>& in) const {
        const Word term = accumulator.term(b, choices, in);
        choices.offer_to_frame(zero_gates_choice);
        if (accumulator.may_sum_directly()) choices.offer_to_frame(registers_choice);
        return {term};
    }

    std::vector<Word> conversion_logic(Builder& b, Choices& choices,
                                       const FinishedSum<Word>& in) const {
        if (parts.conversion->is_wiring())
            return accumulator.word(b, in).ports(parts.can_overflow());
        b.set_block_prefix(conversion_prefix());
        const Total total = accumulator.total(b, choices, in);
        Converted result = parts.conversion->word(b, choices, total);
        result.overflow = b.either(result.overflow, total.overflow);
        return result.ports(parts.can_overflow());
    }

    void sample(const Cycle& cycle) {
        const Integer first = int{cycle.first};
        const auto [grown, changed, tags] =
            named<TrackerOutputs>(tracker.step({.a = joined_lanes(cycle.a, operand_bits),
                                                .b = joined_lanes(cycle.b, operand_bits),
                                                .scale = held.scale,
                                                .first = first}));
        const int tag_bits = tracked.tag / parts.lanes;
        std::vector<TermInputs<Integer>> lanes(parts.lanes);
        Values operands(parts.lanes);
        for (int lane = 0; lane < parts.lanes; ++lane) {
            lanes[lane] = {cycle.a[lane], cycle.b[lane],
                           flma::low_bits<Integer>(tags >> lane * tag_bits, tag_bits)};
            operands[lane] = joined_lanes({cycle.a[lane], cycle.b[lane]}, operand_bits);
            const ExactRows term =
                parts.product->terms(rows_of_values({{"", 2 * operand_bits}}, {operands[lane]}));
            zero_terms += term.get<Integer>(0).kind == flma::Class::zero ? 1 : 0;
        }
        Values terms;
        for (const Values& outputs : product.step_all(lanes)) terms.push_back(outputs[0]);
        LoopInputs<Integer> inputs{.term = joined_lanes(terms, term_bits),
                                   .sum = held.sum,
                                   .empty = first,
                                   .scale = changed != 0 ? grown : held.scale,
                                   .scale_before = held.scale,
                                   .changed = changed};
        held = {.sum = loop.step(inputs)[0], .scale = inputs.scale};
        conversion.add_sample(held);
        inputs.term = joined_lanes(operands, 2 * operand_bits);
        direct_samples.push_back(inputs);
    }

    const DotParts& parts;
    const Accumulator& accumulator;
    int operand_bits;
    Piece<TrackerInputs> tracker;
    TrackerOutputs<int> tracked; ///< The widths of the tracker's outputs.
    Piece<TermInputs> product;
    int term_bits;
    Piece<LoopInputs> loop;
    Piece<FinishedSum> conversion;

    FinishedSum<Integer> held{}; ///< The accumulator after the samples so far.
    /// The loop's samples with operands in place of terms, for `accumulate_directly`.
    std::vector<LoopInputs<Integer>> direct_samples{};
    int zero_terms = 0;
};

class DotPlanner {
public:
    DotPlanner(const DotParts& parts, const Unit& unit, const Target& target, const Planner& plan)
        : parts_(parts), unit_(unit), target_(target), plan_(plan),
          pieces_(parts, unit.operands[0].width), goal_(target.pipeline.goal),
          period_ps_(target.pipeline.period_ps.value_or(0) - frame_delay_ps(target)),
          in_loop_{target.loop_share * period_ps_, 1, goal_} {
        for (const Cycle& cycle : sample_cycles(unit)) pieces_.sample(cycle);
    }

    DotPlan plan() && {
        const Technology& technology = target_.technology;
        if (parts_.accumulator->scale_bits() > 0)
            planned_.tracker = pieces_.tracker.planned(plan_, "track", technology, in_loop_);
        planned_.product =
            pieces_.product.planned(plan_, "product", technology, {period_ps_, {}, goal_});
        planned_.loop = pieces_.loop.planned(plan_, "accumulate", technology, in_loop_);
        const Choices choices = planned_.product.choices;
        planned_.gates_zeros = target_.clock_gates &&
                               choices.told(zero_gates_choice).value_or(zero_gate_gain_fj() > 0);
        if (const auto registers = choices.told(registers_choice);
            parts_.accumulator->may_sum_directly() && registers != true)
            try_without_registers(registers.has_value());
        plan_conversion();

        const Schedule& loop = planned_.loop.schedule;
        const Schedule& tracking = planned_.tracker ? planned_.tracker->schedule : loop;
        planned_.estimate.period_ps =
            frame_delay_ps(target_) +
            std::max({planned_.product.schedule.period_ps, tracking.period_ps, loop.period_ps,
                      planned_.conversion.schedule.period_ps / planned_.conversion_cycles});
        planned_.estimate.meets_clock = loop.meets_clock && tracking.meets_clock;
        return std::move(planned_);
    }

private:
    /// The energy that one lane saves in each cycle by clock-gating its last registers on zero
    /// terms. It is negative if the gate costs more than it saves.
    [[nodiscard]] double zero_gate_gain_fj() const {
        const Word& term = planned_.product.graph.outputs[0].bits;
        const auto registers =
            std::count_if(term.begin() + parts_.accumulator->flag_bits(), term.end(),
                          [](Signal bit) { return !bit.is_constant(); });
        const double zero_share =
            pieces_.zero_terms / static_cast<double>(GlitchModel::sample_rows * parts_.lanes);
        return target_.technology.register_clock_fj *
                   (zero_share * static_cast<double>(registers) * idle_register_worth -
                    zero_gate_cost) -
               (1 - zero_share) * target_.technology.gate_branch_fj;
    }

    [[nodiscard]] double cost_fj(const Part& part) const {
        return part.schedule.energy_fj +
               target_.technology.area_weight(goal_) * part.schedule.area_um2;
    }

    /// Moves the multipliers into the accumulator's loop, without registers between them, if that
    /// meets the clock and costs less, or if the user asked for it (`wanted`).
    void try_without_registers(bool wanted) {
        if (!wanted && planned_.product.schedule.stages > 1) return;
        Piece<LoopInputs> direct(
            pieces_.loop_widths(2 * pieces_.operand_bits),
            [this](Builder& b, Choices& choices, const LoopInputs<Word>& in) {
                return std::vector<Word>{
                    parts_.accumulator->accumulate_directly(b, choices, in, parts_.lanes)};
            });
        for (const LoopInputs<Integer>& inputs : pieces_.direct_samples) direct.add_sample(inputs);
        Part loop = direct.planned(plan_, "multiply and accumulate", target_.technology, in_loop_);
        const double lane_fj =
            cost_fj(planned_.product) - (planned_.gates_zeros ? zero_gate_gain_fj() : 0);
        if (!wanted && (!loop.schedule.meets_clock ||
                        cost_fj(loop) >= parts_.lanes * lane_fj + cost_fj(planned_.loop)))
            return;
        Builder wires;
        const Word a = wires.input("a", pieces_.operand_bits);
        const Word b = wires.input("b", pieces_.operand_bits);
        wires.input("tag", 0);
        wires.output("term", concatenate({a, b}));
        planned_.product = {wires.finish()};
        planned_.product.schedule.stage.resize(planned_.product.graph.size());
        planned_.loop = std::move(loop);
        planned_.gates_zeros = false;
    }

    void plan_conversion() {
        // The conversion runs once for each vector, so area weighs more against energy, by the
        // number of cycles in a vector.
        const int vector_cycles = flma::divided_up(unit_.kind->terms(), parts_.lanes);
        Technology seldom = target_.technology;
        seldom.fj_per_um2 *= vector_cycles;
        const bool slow = parts_.conversion->is_slow();
        // With several lanes a vector may take only two cycles, and a three-cycle conversion would
        // stall it.
        const int slow_cycles = parts_.lanes == 1
                                    ? slow_conversion_cycles
                                    : std::clamp(vector_cycles, 2, slow_conversion_cycles);
        const int cycles = planned_.conversion_cycles = slow ? slow_cycles : 1;
        if (!slow) {
            planned_.conversion =
                pieces_.conversion.planned(plan_, "convert", seldom, {period_ps_, 1, goal_});
            if (planned_.conversion.schedule.meets_clock) return;
        }
        planned_.conversion = pieces_.conversion.planned(plan_, "convert in stages", seldom,
                                                         {cycles * period_ps_, {}, goal_});
    }

    const DotParts& parts_;
    const Unit& unit_;
    const Target& target_;
    const Planner& plan_;
    Pieces pieces_;
    Goal goal_;
    double period_ps_; ///< The clock period, less the delay of the registers' enables.
    PipelineRequest in_loop_;
    DotPlan planned_;
};

} // namespace

DotPlan plan_dot(const DotParts& parts, const Unit& unit, const Target& target,
                 const Planner& plan) {
    return DotPlanner(parts, unit, target, plan).plan();
}

} // namespace flmagen
