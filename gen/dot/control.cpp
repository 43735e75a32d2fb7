// Terms move through the product's pipeline registers into the accumulator. The whole pipeline
// stalls while a finished sum waits for a multicycle conversion.
#include "gen/dot/control.hpp"

#include "gen/kinds/frame.hpp"
#include "netlist/pipeline/registers.hpp"

namespace flmagen {
namespace {

Block accumulator_block() { return {"accumulator", "Accumulator register"}; }
Block scale_block() { return {"scale", "Shared exponent registers"}; }
Block result_block() { return {"result", "Result register"}; }

class DotAssembler {
public:
    DotAssembler(const DotPlan& planned, const Accumulator& accumulator, const Unit& unit,
                 const Target& target)
        : planned_(planned), accumulator_(accumulator), unit_(unit), frame_(b_, target) {}

    Design assemble() && {
        const std::vector<PortSpec> ports = unit_.inputs();
        TermInputs<Word> operands{.a = b_.input(ports[0].name, ports[0].width),
                                  .b = b_.input(ports[1].name, ports[1].width)};
        valid_ = b_.input("valid", 1)[0];
        last_ = b_.input("last", 1)[0];
        reset_ = b_.input("rst", 1)[0];

        const int cycles = planned_.conversion_cycles;
        b_.begin_block(control_block());
        full_ = b_.flip_flop();
        tokens_ = frame_.flip_flops(cycles > 1 ? planned_.conversion.schedule.stages * cycles : 0);
        busy_ = any(b_, resized(tokens_, cycles - 1));
        moving_ = !b_.both(full_, busy_);

        if (planned_.tracker) operands.tag = track(*planned_.tracker, operands);
        const FinishedSum<Word> sum = accumulate(multiply(operands));
        return cycles > 1 ? convert_slowly(sum) : convert(sum);
    }

private:
    std::vector<Word> in_one_cycle(const Part& part, const std::vector<Word>& inputs) {
        return instantiate(b_, part.graph, part.schedule, inputs,
                           [](int, const Word& data) { return data; });
    }

    /// Whether the stage being built passes a term on in this cycle.
    Signal taking() {
        b_.begin_block(control_block());
        return b_.both(valid_, moving_);
    }
    /// A register that is set while the stage being built awaits the first term of a vector.
    Signal awaits_first(Signal takes) {
        return frame_.control(b_.either(reset_, last_), b_.either(reset_, takes));
    }
    /// The next stage's copy of the scale. It is loaded only for terms that change the scale.
    Word next_scale(Signal takes) {
        if (scale_.empty()) return {};
        return frame_.hold(scale_block(), scale_, b_.both(takes, changed_[0]));
    }

    /// Builds the tracker, whose register also serves as the first stage's scale. Returns the
    /// term's tag.
    Word track(const Part& part, const TermInputs<Word>& operands) {
        const Signal takes = taking();
        const Signal first = awaits_first(takes);
        b_.begin_block(scale_block());
        scale_ = loop_ =
            frame_.flip_flops(width_of(named<TrackerOutputs>(part.graph.outputs).scale.bits));
        const auto [scale, changed, tag] = named<TrackerOutputs>(in_one_cycle(
            part, listed(TrackerInputs<Word>{
                      .a = operands.a, .b = operands.b, .scale = scale_, .first = {first}})));
        changed_ = changed;
        b_.begin_block(scale_block());
        frame_.load(scale_, scale, b_.both(takes, changed[0]));
        return tag;
    }

    /// The terms of all lanes, after the product's stages.
    Word multiply(const TermInputs<Word>& operands) {
        const Part& part = planned_.product;
        const std::vector<Word> a = lanes_of(operands.a, unit_.lanes);
        const std::vector<Word> b = lanes_of(operands.b, unit_.lanes);
        const std::vector<Word> tags = lanes_of(operands.tag, unit_.lanes);
        Word terms;
        for (int lane = 0; lane < unit_.lanes; ++lane) {
            const Word term = instantiate(
                b_, part.graph, part.schedule,
                listed(TermInputs<Word>{a[lane], b[lane], tags[lane]}),
                [&](int stage, const Word& data) {
                    const bool waits = planned_.gates_zeros && stage + 1 == part.schedule.stages;
                    const Word rank = waits ? Word() : data;
                    const Word held = lane == 0 ? advance(stage, rank) : hold_rank(stage, rank);
                    return waits ? data : held;
                })[0];
            terms = concatenate({terms, planned_.gates_zeros ? hold_unless_zero(term) : term});
        }
        return terms;
    }

    Word hold_rank(int stage, const Word& data) {
        return frame_.rank(stage, data, takes_[stage], moving_ != high);
    }

    /// Builds the first lane's pipeline registers for a stage, and those that all lanes share:
    /// valid, last, the scale and `changed`.
    Word advance(int stage, const Word& data) {
        takes_.push_back(taking());
        if (stage > 0) scale_ = next_scale(takes_[stage]);
        const Word held = hold_rank(stage, concatenate({data, changed_}));
        changed_ = shifted(held, -width_of(data));
        b_.begin_block(control_block());
        valid_ = frame_.control(b_.both(!reset_, valid_), b_.either(moving_, reset_));
        last_ = frame_.control(last_, moving_);
        return resized(held, width_of(data));
    }

    /// Builds a lane's last pipeline registers. For a zero term, only the flag bits are loaded. The
    /// other bits are always loaded once after a reset, so that they do not stay X in simulation.
    Word hold_unless_zero(const Word& term) {
        const int stage = planned_.product.schedule.stages - 1;
        const Word flags = resized(term, accumulator_.flag_bits());
        b_.begin_block(control_block());
        if (fresh_ == low) fresh_ = frame_.control(reset_, b_.either(reset_, takes_[stage]));
        const Signal loads =
            b_.both(takes_[stage], b_.either(fresh_, !accumulator_.is_zero(b_, flags)));
        const auto held = [&](const Word& bits, Signal enable) {
            Word registers = bits;
            for (Signal& bit : registers)
                if (!bit.is_constant()) bit = frame_.rank(stage, {bit}, enable, true)[0];
            return registers;
        };
        const Word held_flags = held(flags, takes_[stage]);
        return concatenate({held_flags, held(shifted(term, -width_of(flags)), loads)});
    }

    FinishedSum<Word> accumulate(const Word& term) {
        const Signal takes = taking();
        const Signal empty = awaits_first(takes);
        next_full_ = b_.both(!reset_, b_.either(!moving_, b_.both(valid_, last_)));
        b_.connect(full_, next_full_);
        b_.begin_block(accumulator_block());
        const Word sum = frame_.flip_flops(width_of(planned_.loop.graph.outputs[0].bits));
        const Word scale = next_scale(takes);
        const Word next =
            in_one_cycle(planned_.loop, listed(LoopInputs<Word>{.term = term,
                                                                .sum = sum,
                                                                .empty = {empty},
                                                                .scale = scale_,
                                                                .scale_before = scale,
                                                                .changed = changed_}))[0];
        b_.begin_block(accumulator_block());
        frame_.load(sum, next, takes);
        loop_ = concatenate({loop_, sum});
        return {sum, scale};
    }

    /// The conversion's outputs, for a finished sum that reaches it through `entry`.
    std::vector<Word> converted(const FinishedSum<Word>& finished,
                                const std::function<Word(const Word&)>& entry,
                                const RegisterRank& rank) {
        const Word both = entry(concatenate({finished.sum, finished.scale}));
        const int bits = width_of(finished.sum);
        return instantiate(b_, planned_.conversion.graph, planned_.conversion.schedule,
                           listed(FinishedSum<Word>{resized(both, bits), shifted(both, -bits)}),
                           rank);
    }

    /// Operand isolation: AND gates keep the conversion from switching until a sum is finished.
    Design convert(const FinishedSum<Word>& sum) {
        Signal token = full_;
        const std::vector<Word> results = converted(
            sum, [&](const Word& bits) { return gated(b_, full_, bits); },
            [&](int, const Word& data) {
                Word held = frame_.hold(result_block(), data, token);
                b_.begin_block(control_block());
                token = frame_.control(b_.both(token, !reset_), high);
                return held;
            });
        return finish(results, token, high);
    }

    /// Builds a multicycle conversion. A token passes down a shift register, and enables each
    /// stage's registers when their inputs have settled.
    Design convert_slowly(const FinishedSum<Word>& sum) {
        const int cycles = planned_.conversion_cycles;
        b_.begin_block(control_block());
        const Signal starting = b_.both(full_, !busy_);
        const Word next_tokens = gated(b_, !reset_, concatenate({{starting}, tokens_}));
        const Signal done = b_.flip_flop();
        frame_.load(concatenate({tokens_, {done}}), next_tokens,
                    any(b_, concatenate({{reset_, full_, done}, tokens_})), false);
        const Signal ready =
            frame_.control(!b_.both(next_full_, any(b_, resized(next_tokens, cycles - 1))), high);
        const std::vector<Word> results = converted(
            sum, [&](const Word& bits) { return hold_slow(bits, starting); },
            [&](int stage, const Word& data) {
                const Signal token = tokens_[(stage + 1) * cycles - 1];
                return stage + 1 < planned_.conversion.schedule.stages
                           ? hold_slow(data, token)
                           : frame_.hold(result_block(), data, token);
            });
        return finish(results, done, ready);
    }

    /// The registers that launch the multicycle paths of one stage of the conversion.
    Word hold_slow(const Word& data, Signal enable) {
        Word registers =
            frame_.hold({"hold", "Holds the sum for the multicycle conversion"}, data, enable);
        slow_ = concatenate({slow_, registers});
        return registers;
    }

    Design finish(const std::vector<Word>& results, Signal done, Signal ready) {
        for (std::size_t i = 0; i < results.size(); ++i)
            b_.output(unit_.results[i].name, results[i]);
        b_.output("done", {done});
        b_.output("ready", {ready});
        const int cycles = planned_.conversion_cycles;
        const int stages = planned_.product.schedule.stages;
        Design design{.graph = b_.finish({&slow_, &loop_}),
                      .latency = stages + (cycles > 1 ? 2 : 1) +
                                 planned_.conversion.schedule.stages * cycles,
                      .slow_registers = slow_,
                      .slow_cycles = cycles,
                      .loop_registers = loop_,
                      .product_stages = stages,
                      .adder_bits = (planned_.tracker ? planned_.tracker->adder_bits : 0) +
                                    unit_.lanes * planned_.product.adder_bits +
                                    planned_.loop.adder_bits + planned_.conversion.adder_bits,
                      .estimate = planned_.estimate};
        std::erase(design.slow_registers, low);
        std::erase(design.loop_registers, low);
        return design;
    }

    const DotPlan& planned_;
    const Accumulator& accumulator_;
    const Unit& unit_;
    Builder b_;
    Frame frame_;
    Signal reset_;
    Signal full_;      ///< The accumulator holds a finished sum.
    Signal next_full_; ///< The value of `full_` in the next cycle.
    Word tokens_;
    Signal busy_;   ///< The conversion cannot take a sum yet.
    Signal moving_; ///< Nothing is stalled.

    // The signals that accompany the term in the stage being built.
    Signal valid_;
    Signal last_;
    Word scale_;
    Word changed_;
    Word takes_; ///< For each stage of the product, whether it passes its terms on in this cycle.

    Signal fresh_ = low; ///< Set from a reset until the product's last registers are first loaded.

    Word slow_; ///< The registers that start multicycle paths.
    Word loop_; ///< The registers that close loops.
};

} // namespace

Design assemble_dot(const DotPlan& planned, const Accumulator& accumulator, const Unit& unit,
                    const Target& target) {
    return DotAssembler(planned, accumulator, unit, target).assemble();
}

} // namespace flmagen
