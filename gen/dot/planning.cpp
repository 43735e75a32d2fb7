// The pipeliner prices a piece of logic by its toggles, so each piece needs typical inputs. They
// are those of one long vector, as each piece meets it.
#include "gen/dot/planning.hpp"

#include "gen/design.hpp"
#include "gen/kinds/frame.hpp"
#include "gen/kinds/traces.hpp"
#include "netlist/sim/bit_parallel.hpp"

namespace flmagen {
namespace {

/// The cycles that each stage of a slow conversion has. More would let glitches build up, and
/// make short vectors wait longer; fewer would take more registers.
constexpr int slow_conversion_cycles = 3;

/// A piece of logic with named inputs. It is simulated one row at a time, since a row may depend on
/// the results of the row before, and it keeps those rows as its samples.
template <template <class> class Inputs>
class Piece {
public:
    using NamedLogic = std::function<std::vector<Word>(Builder&, Choices&, const Inputs<Word>&)>;

    Piece(std::string name, Inputs<int> widths, const NamedLogic& logic)
        : request_(request_for(std::move(name), listed(widths), logic)),
          graph_(plain_graph(request_)), simulator_(graph_),
          row_(request_.samples.width(), BitSimulator::lanes) {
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
    /// Adds a sample, and returns its outputs.
    Values step(const Inputs<Integer>& inputs) {
        add_sample(inputs);
        put_values(row_[0], request_.inputs, listed(inputs));
        return get_values(simulator_.run(row_)[0], outputs_);
    }

    [[nodiscard]] Part planned(const Planner& plan, const Technology& technology,
                               const PipelineRequest& pipeline) {
        request_.technology = technology;
        request_.pipeline = pipeline;
        return plan(request_);
    }

private:
    static PartRequest request_for(std::string name, const std::vector<int>& widths,
                                   const NamedLogic& logic) {
        PartRequest request{std::move(name),
                            [logic](Builder& b, Choices& choices, const std::vector<Word>& in) {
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

/// The four pieces, with their samples.
struct Pieces {
    Pieces(const DotParts& parts, int operand_bits)
        : accumulator(*parts.accumulator),
          tracker(
              "track",
              {.a = operand_bits, .b = operand_bits, .scale = accumulator.scale_bits(), .first = 1},
              [this](Builder& b, Choices& choices, const TrackerInputs<Word>& in) {
                  return listed(accumulator.track(b, choices, in));
              }),
          tracked(named<TrackerOutputs>(tracker.output_widths())),
          product("product", {.a = operand_bits, .b = operand_bits, .tag = tracked.tag},
                  [this](Builder& b, Choices& choices, const TermInputs<Word>& in) {
                      return std::vector<Word>{accumulator.term(b, choices, in)};
                  }),
          loop("accumulate",
               {.term = product.output_widths()[0],
                .sum = accumulator.sum_bits(),
                .empty = 1,
                .scale = tracked.scale,
                .scale_before = tracked.scale,
                .changed = tracked.changed},
               [this](Builder& b, Choices& choices, const LoopInputs<Word>& in) {
                   b.set_block_prefix(sum_prefix());
                   return std::vector<Word>{accumulator.accumulate(b, choices, in)};
               }),
          conversion("convert", {.sum = accumulator.sum_bits(), .scale = tracked.scale},
                     [this, &parts](Builder& b, Choices& choices, const FinishedSum<Word>& in) {
                         b.set_block_prefix(conversion_prefix());
                         const Total total = accumulator.total(b, choices, in);
                         std::vector<Word> results = {parts.conversion->word(b, choices, total)};
                         if (accumulator.can_overflow()) results.push_back({total.overflow});
                         return results;
                     }) {}

    void sample(const Unit& unit) {
        const Rows operands = sample_operands(unit);
        FinishedSum<Integer> held;
        for (std::size_t row = 0; row < operands.size(); ++row) {
            const Values pair = get_values(operands[row], unit.operands);
            const Integer first = int{row == 0};
            const auto [grown, changed, tag] = named<TrackerOutputs>(
                tracker.step({.a = pair[0], .b = pair[1], .scale = held.scale, .first = first}));
            const Integer scale = changed != 0 ? grown : held.scale;
            const Integer term = product.step({.a = pair[0], .b = pair[1], .tag = tag})[0];
            held = {.sum = loop.step({.term = term,
                                      .sum = held.sum,
                                      .empty = first,
                                      .scale = scale,
                                      .scale_before = held.scale,
                                      .changed = changed})[0],
                    .scale = scale};
            conversion.add_sample(held);
        }
    }

    const Accumulator& accumulator;
    Piece<TrackerInputs> tracker;
    TrackerOutputs<int> tracked; ///< The widths of the tracker's outputs.
    Piece<TermInputs> product;
    Piece<LoopInputs> loop;
    Piece<FinishedSum> conversion;
};

} // namespace

DotPlan plan_dot(const DotParts& parts, const Unit& unit, const Target& target,
                 const Planner& plan) {
    Pieces pieces(parts, unit.operands[0].width);
    pieces.sample(unit);

    const Technology& technology = target.technology;
    const Goal goal = target.pipeline.goal;
    const double frame_ps = frame_delay_ps(target);
    const double period_ps = target.pipeline.period_ps.value_or(0) - frame_ps;
    const PipelineRequest in_loop{target.loop_share * period_ps, 1, goal};
    DotPlan planned;
    if (parts.accumulator->scale_bits() > 0)
        planned.tracker = pieces.tracker.planned(plan, technology, in_loop);
    planned.product = pieces.product.planned(plan, technology, {period_ps, {}, goal});
    planned.loop = pieces.loop.planned(plan, technology, in_loop);

    // The conversion runs once in N terms, so its energy weighs that much less against its area.
    Technology seldom = technology;
    seldom.fj_per_um2 *= unit.kind->terms();
    const bool slow = parts.conversion->is_slow();
    const int cycles = planned.conversion_cycles = slow ? slow_conversion_cycles : 1;
    planned.conversion = pieces.conversion.planned(
        plan, seldom, {cycles * period_ps, slow ? std::nullopt : std::optional(1), goal});

    const Schedule& loop = planned.loop.schedule;
    const Schedule& tracking = planned.tracker ? planned.tracker->schedule : loop;
    planned.estimate.period_ps =
        frame_ps + std::max({planned.product.schedule.period_ps, tracking.period_ps, loop.period_ps,
                             planned.conversion.schedule.period_ps / cycles});
    planned.estimate.meets_clock = loop.meets_clock && tracking.meets_clock;
    return planned;
}

} // namespace flmagen
