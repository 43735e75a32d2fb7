#include "gen/kinds/dot_frame.hpp"

#include "gen/design.hpp"
#include "gen/kinds/frame.hpp"
#include "gen/kinds/traces.hpp"
#include "netlist/pipeline/registers.hpp"
#include "netlist/sim/bit_parallel.hpp"

namespace flmagen {
namespace {

/// The cycles that each stage of a slow conversion has. More would let glitches build up, and
/// make short vectors wait longer; fewer would take more registers.
constexpr int conversion_cycles = 3;

Rows evaluate_rows(const Graph& graph, Rows inputs) {
    const std::size_t count = inputs.size();
    inputs.resize(BitSimulator::lanes);
    Rows outputs = BitSimulator(graph).run(inputs);
    outputs.resize(count);
    return outputs;
}

/// One row through a part, for samples that depend on the results before them.
class Stepper {
public:
    Stepper(const Logic& logic, std::vector<PortSpec> inputs)
        : inputs_(std::move(inputs)), graph_(plain_graph(logic, inputs_)), simulator_(graph_),
          samples_(total_width(inputs_), 0), row_(samples_.width(), BitSimulator::lanes) {
        for (const auto& output : graph_.outputs)
            outputs_.push_back({output.name, width_of(output.bits)});
    }

    Values step(const Values& values) {
        append_row(samples_, inputs_, values);
        put_values(row_[0], inputs_, values);
        return get_values(simulator_.run(row_)[0], outputs_);
    }
    [[nodiscard]] const Rows& samples() const { return samples_; }
    [[nodiscard]] const PortSpec& output(std::size_t index) const { return outputs_[index]; }

private:
    static Graph plain_graph(const Logic& logic, const std::vector<PortSpec>& inputs) {
        Choices any_choices;
        return combinational(logic, any_choices, inputs, {});
    }

    std::vector<PortSpec> inputs_;
    std::vector<PortSpec> outputs_;
    Graph graph_;
    BitSimulator simulator_;
    Rows samples_;
    Rows row_;
};

struct PlannedDot {
    std::optional<Part> track;
    Part product;
    Part accumulate;
    Part convert;
    int cycles = 1; ///< The time that each stage of the conversion has.
};

class DotAssembler {
public:
    DotAssembler(const Unit& unit, bool clock_gates) : frame_(b_, clock_gates) {
        for (const PortSpec& port : unit.operands)
            operands_.push_back(b_.input(port.name, port.width));
        valid_ = b_.input("valid", 1)[0];
        last_ = b_.input("last", 1)[0];
        reset_ = b_.input("rst", 1)[0];
    }

    Design assemble(const Unit& unit, const PlannedDot& planned) {
        const Part& convert = planned.convert;
        const int cycles = planned.cycles;
        b_.begin_block("control");
        const Signal full = b_.flip_flop(); // the accumulator holds a finished sum
        const Word tokens = frame_.flip_flops(cycles > 1 ? convert.schedule.stages * cycles : 0);
        const Signal busy = any(b_, resized(tokens, cycles - 1));
        const Signal moving = !b_.both(full, busy);

        if (planned.track) track(*planned.track, moving);
        const Word term = instantiate(
            b_, planned.product.graph, planned.product.schedule, operands_,
            [&](int stage, const Word& data) { return advance(stage, data, moving); })[0];

        b_.begin_block("control");
        const Signal taking = b_.both(valid_, moving);
        const Signal empty = frame_.control(b_.either(reset_, last_), b_.either(reset_, taking));
        const Signal next_full = b_.both(!reset_, b_.either(!moving, b_.both(valid_, last_)));
        b_.connect(full, next_full);
        b_.begin_block("accumulator");
        const Word total = frame_.flip_flops(width_of(planned.accumulate.graph.outputs[0].bits));
        std::vector<Word> inputs = {term, total, {empty}};
        const Word scale =
            planned.track ? frame_.hold("scale", scale_, b_.both(taking, changed_)) : Word();
        if (planned.track) inputs.insert(inputs.end(), {scale_, scale, {changed_}});
        const Word next = in_one_cycle(planned.accumulate, inputs)[0];
        b_.begin_block("accumulator");
        frame_.load(total, next, taking);
        loop_ = concatenate({loop_, total});
        const Word sum = concatenate({total, scale});
        if (cycles == 1) {
            const auto rank = [&](int, const Word& data) {
                return frame_.hold("result", data, full);
            };
            const std::vector<Word> results =
                instantiate(b_, convert.graph, convert.schedule, {gated(b_, full, sum)}, rank);
            b_.begin_block("control");
            return finish(unit, results, frame_.control(b_.both(full, !reset_), high), high);
        }

        b_.begin_block("control");
        const Signal starting = b_.both(full, !busy);
        const Word next_tokens = gated(b_, !reset_, concatenate({{starting}, tokens}));
        const Signal done = b_.flip_flop();
        frame_.load(concatenate({tokens, {done}}), next_tokens,
                    any(b_, concatenate({{reset_, full, done}, tokens})), false);
        const Signal ready =
            frame_.control(!b_.both(next_full, any(b_, resized(next_tokens, cycles - 1))), high);
        const std::vector<Word> results =
            instantiate(b_, convert.graph, convert.schedule, {hold_slow(sum, starting)},
                        [&](int stage, const Word& data) {
                            const Signal token = tokens[(stage + 1) * cycles - 1];
                            return stage + 1 < convert.schedule.stages
                                       ? hold_slow(data, token)
                                       : frame_.hold("result", data, token);
                        });
        return finish(unit, results, done, ready);
    }

private:
    std::vector<Word> in_one_cycle(const Part& part, const std::vector<Word>& inputs) {
        return instantiate(b_, part.graph, part.schedule, inputs,
                           [](int, const Word& data) { return data; });
    }

    /// The tracker's register is the scale of the first stage.
    void track(const Part& part, Signal moving) {
        b_.begin_block("control");
        const Signal taking = b_.both(valid_, moving);
        const Signal first = frame_.control(b_.either(reset_, last_), b_.either(reset_, taking));
        b_.begin_block("scale");
        scale_ = loop_ = frame_.flip_flops(width_of(part.graph.outputs[0].bits));
        const std::vector<Word> tracked =
            in_one_cycle(part, {operands_[0], operands_[1], scale_, {first}});
        changed_ = tracked[1][0];
        b_.begin_block("scale");
        frame_.load(scale_, tracked[0], b_.both(taking, changed_));
        operands_.push_back(tracked[2]);
    }

    /// A rank of the product's registers, with what goes along with a term.
    Word advance(int stage, const Word& data, Signal moving) {
        b_.begin_block("control");
        const Signal taking = b_.both(valid_, moving);
        const bool scaled = !scale_.empty();
        if (scaled && stage > 0) scale_ = frame_.hold("scale", scale_, b_.both(taking, changed_));
        const Word held = frame_.rank(stage, scaled ? concatenate({data, {changed_}}) : data,
                                      taking, moving != high);
        if (scaled) changed_ = held.back();
        b_.begin_block("control");
        valid_ = frame_.control(b_.both(!reset_, valid_), b_.either(moving, reset_));
        last_ = frame_.control(last_, moving);
        return resized(held, width_of(data));
    }

    /// Registers that a stage of the conversion starts from, whose paths have several cycles.
    Word hold_slow(const Word& data, Signal enable) {
        Word registers = frame_.hold("hold", data, enable);
        slow_ = concatenate({slow_, registers});
        return registers;
    }

    Design finish(const Unit& unit, const std::vector<Word>& results, Signal done, Signal ready) {
        for (std::size_t i = 0; i < results.size(); ++i)
            b_.output(unit.results[i].name, results[i]);
        b_.output("done", {done});
        b_.output("ready", {ready});
        Design design{
            .graph = b_.finish({&slow_, &loop_}), .slow_registers = slow_, .loop_registers = loop_};
        std::erase(design.slow_registers, low);
        std::erase(design.loop_registers, low);
        return design;
    }

    Builder b_;
    Frame frame_;
    std::vector<Word> operands_;
    Signal valid_;
    Signal last_;
    Signal reset_;
    Word scale_;
    Signal changed_;
    Word slow_;
    Word loop_;
};

} // namespace

Design build_dot(const DotParts& parts, const Unit& unit, const Target& target,
                 const Planner& plan) {
    const Technology& technology = target.technology;
    const Goal goal = target.pipeline.goal;
    const double frame_ps = frame_delay_ps(target);
    const double period_ps = target.pipeline.period_ps.value_or(0) - frame_ps;
    const PipelineRequest loop{target.loop_share * period_ps, 1, goal};
    PlannedDot planned{.cycles = parts.slow_conversion ? conversion_cycles : 1};
    const int cycles = planned.cycles;

    // The samples are one long vector, as each part meets it.
    Rows operands = sample_operands(unit);
    std::vector<PortSpec> ports = unit.operands;
    const PortSpec scale{"scale", parts.scale_bits};
    std::vector<Values> scales;
    if (parts.track) {
        const std::vector<PortSpec> inputs = {ports[0], ports[1], scale, {"first"}};
        Stepper tracker(parts.track, inputs);
        ports.push_back({"tag", tracker.output(2).width});
        Rows tagged(total_width(ports), 0);
        for (std::size_t i = 0; i < operands.size(); ++i) {
            const Values pair = get_values(operands[i], unit.operands);
            const Integer before = i == 0 ? Integer(0) : scales.back()[0];
            const Values tracked = tracker.step({pair[0], pair[1], before, int{i == 0}});
            scales.push_back({tracked[1] != 0 ? tracked[0] : before, before, tracked[1]});
            append_row(tagged, ports, {pair[0], pair[1], tracked[2]});
        }
        operands = std::move(tagged);
        planned.track =
            plan({"track", parts.track, inputs, {}, tracker.samples(), technology, loop});
    }
    planned.product =
        plan({"product", parts.product, ports, {}, operands, technology, {period_ps, {}, goal}});

    const Rows terms = evaluate_rows(planned.product.graph, operands);
    ports = {{"term", static_cast<int>(terms.width())}, {"sum", parts.sum_bits}, {"empty"}};
    if (parts.track) ports.insert(ports.end(), {scale, {"before", scale.width}, {"changed"}});
    Stepper accumulator(parts.accumulate, ports);
    const PortSpec finished{"sum", parts.sum_bits + parts.scale_bits};
    Rows sums(finished.width, 0);
    Integer sum = 0;
    for (std::size_t i = 0; i < terms.size(); ++i) {
        Values inputs = {get_values(terms[i], {ports[0]})[0], sum, int{i == 0}};
        if (parts.track) inputs.insert(inputs.end(), scales[i].begin(), scales[i].end());
        sum = accumulator.step(inputs)[0];
        append_row(sums, {finished},
                   {parts.track ? Integer(sum + (scales[i][0] << parts.sum_bits)) : sum});
    }
    planned.accumulate =
        plan({"accumulate", parts.accumulate, ports, {}, accumulator.samples(), technology, loop});

    // The conversion runs once in N terms, so its energy weighs that much less against its area.
    Technology seldom = technology;
    seldom.fj_per_um2 *= unit.kind->terms();
    planned.convert =
        plan({"convert",
              parts.convert,
              {finished},
              {},
              sums,
              seldom,
              {cycles * period_ps, cycles > 1 ? std::nullopt : std::optional(1), goal}});

    Design design = DotAssembler(unit, target.clock_gates).assemble(unit, planned);
    design.product_stages = planned.product.schedule.stages;
    design.latency =
        design.product_stages + (cycles > 1 ? 2 : 1) + planned.convert.schedule.stages * cycles;
    design.slow_cycles = cycles;
    const Schedule& tracking =
        planned.track ? planned.track->schedule : planned.accumulate.schedule;
    design.estimate.period_ps =
        frame_ps + std::max({planned.product.schedule.period_ps, tracking.period_ps,
                             planned.accumulate.schedule.period_ps,
                             planned.convert.schedule.period_ps / cycles});
    design.estimate.meets_clock = planned.accumulate.schedule.meets_clock && tracking.meets_clock;
    return design;
}

} // namespace flmagen
