#include "gen/kinds/dot_frame.hpp"

#include "gen/design.hpp"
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

/// Rows of a term and the sum before it, as the accumulator meets them.
Rows running_sums(const Graph& accumulate, const Rows& terms, const std::vector<PortSpec>& ports) {
    BitSimulator simulator(accumulate);
    Rows samples(total_width(ports), terms.size());
    Rows row(samples.width(), BitSimulator::lanes);
    Integer sum = 0;
    for (std::size_t i = 0; i < terms.size(); ++i) {
        put_values(row[0], ports, {get_values(terms[i], {ports[0]})[0], sum, int{i == 0}});
        std::ranges::copy(row[0], samples[i].begin());
        sum = get_values(simulator.run(row)[0], {ports[1]})[0];
    }
    return samples;
}

class DotAssembler {
public:
    DotAssembler(const Unit& unit, bool clock_gates) : clock_gates_(clock_gates) {
        for (const PortSpec& port : unit.operands)
            operands_.push_back(b_.input(port.name, port.width));
        valid_ = b_.input("valid", 1)[0];
        last_ = b_.input("last", 1)[0];
        reset_ = b_.input("rst", 1)[0];
    }

    /// `cycles` is the time that each stage of the conversion has.
    Design assemble(const Unit& unit, const Part& product, const Part& accumulate,
                   const Part& convert, int cycles) {
        b_.begin_block("control");
        const Signal full = b_.flip_flop(); // the accumulator holds a finished sum
        const Word tokens = flip_flops(cycles > 1 ? convert.schedule.stages * cycles : 0);
        const Signal busy = any(b_, resized(tokens, cycles - 1));
        const Signal moving = !b_.both(full, busy);

        const Word term = instantiate(
            b_, product.graph, product.schedule, operands_, [&](int stage, const Word& data) {
                Word held = hold(stage_name(stage), data, b_.both(valid_, moving), moving != high);
                b_.begin_block("control");
                valid_ = control(b_.both(!reset_, valid_), b_.either(moving, reset_));
                last_ = control(last_, moving);
                return held;
            })[0];

        b_.begin_block("control");
        const Signal taking = b_.both(valid_, moving);
        const Signal empty = control(b_.either(reset_, last_), b_.either(reset_, taking));
        const Signal next_full = b_.both(!reset_, b_.either(!moving, b_.both(valid_, last_)));
        b_.connect(full, next_full);
        b_.begin_block("accumulator");
        const Word sum = flip_flops(width_of(accumulate.graph.outputs[0].bits));
        const Word next =
            instantiate(b_, accumulate.graph, accumulate.schedule, {term, sum, {empty}},
                        [](int, const Word& data) { return data; })[0];
        b_.begin_block("accumulator");
        load(sum, next, taking);
 loop_ = sum;
        if (cycles == 1) {
            const auto rank = [&](int, const Word& data) { return hold("result", data, full); };
            const std::vector<Word> results =
                instantiate(b_, convert.graph, convert.schedule, {gated(b_, full, sum)}, rank);
            b_.begin_block("control");
            return finish(unit, results, control(b_.both(full, !reset_), high), high);
        }

        b_.begin_block("control");
        const Signal starting = b_.both(full, !busy);
        const Word next_tokens = gated(b_, !reset_, concatenate({{starting}, tokens}));
        const Signal done = b_.flip_flop();
        load(concatenate({tokens, {done}}), next_tokens,
             any(b_, concatenate({{reset_, full, done}, tokens})), false);
        const Signal ready =
            control(!b_.both(next_full, any(b_, resized(next_tokens, cycles - 1))), high);
        const std::vector<Word> results = instantiate(b_, convert.graph, convert.schedule, {hold_slow(sum, starting)},
 [&](int stage, const Word& data) {
 const Signal token = tokens[(stage + 1) * cycles - 1];
 return stage + 1 < convert.schedule.stages ? hold_slow(data, token) : hold("result", data, token);
 });
return finish(unit, results, done, ready);
    }

private:
    static std::string stage_name(int stage) { return "stage" + std::to_string(stage + 1); }

    Word flip_flops(int count) {
        Word word(count);
        for (Signal& bit : word) bit = b_.flip_flop();
        return word;
    }

    /// Without clock gates, registers that need not keep their value just take a new one.
    void load(const Word& registers, const Word& data, Signal enable, bool must_keep = true) {
        const Signal clock = clock_gates_ ? b_.clock_gate(enable) : high;
        for (std::size_t i = 0; i < registers.size(); ++i)
            b_.connect(registers[i],
                       clock_gates_ || !must_keep ? data[i] : b_.mux(enable, data[i], registers[i]),
                       clock);
    }

    Word hold(const std::string& block, const Word& data, Signal enable, bool must_keep = true) {
        b_.begin_block(block);
        Word registers = flip_flops(width_of(data));
        load(registers, data, enable, must_keep);
        return registers;
    }

    /// Registers that a stage of the conversion starts from, whose paths have several cycles.
    Word hold_slow(const Word& data, Signal enable) {
        Word registers = hold("hold", data, enable);
        slow_ = concatenate({slow_, registers});
        return registers;
    }

    /// One bit is not worth a clock gate.
    Signal control(Signal data, Signal enable) {
        const Signal bit = b_.flip_flop();
        b_.connect(bit, b_.mux(enable, data, bit));
        return bit;
    }

    Design finish(const Unit& unit, const std::vector<Word>& results, Signal done, Signal ready) {
        for (std::size_t i = 0; i < results.size(); ++i)
            b_.output(unit.results[i].name, results[i]);
        b_.output("done", {done});
        b_.output("ready", {ready});
        Design design{.graph = b_.finish({&slow_, &loop_}), .slow_registers = slow_, .loop_registers = loop_};
 std::erase(design.slow_registers, low);
 std::erase(design.loop_registers, low);
 return design;
    }

    Builder b_;
    bool clock_gates_;
    std::vector<Word> operands_;
    Signal valid_;
    Signal last_;
    Signal reset_;
 Word slow_;
 Word loop_;
};

} // namespace

Design build_dot(const DotParts& parts, const Unit& unit, const Target& target,
                 const Planner& plan) {
    const Technology& technology = target.technology;
    const Goal goal = target.pipeline.goal;
    // Without clock gates, the frame puts a multiplexer before each register.
    const double frame_ps = target.clock_gates ? 0 : 2 * technology.gate_delay_ps;
    const double period_ps = target.pipeline.period_ps.value_or(0) - frame_ps;
    const Rows operands = sample_operands(unit);
    const Part product = plan(
        {"product", parts.product, unit.operands, {}, operands, technology, {period_ps, {}, goal}});

    const std::vector<PortSpec> ports = {
        {"term", width_of(product.graph.outputs[0].bits)}, {"sum", parts.sum_bits}, {"empty"}};
    Choices any_choices;
    const Rows sums = running_sums(combinational(parts.accumulate, any_choices, ports, {}),
                                   evaluate_rows(product.graph, operands), ports);
    const Part accumulate = plan({"accumulate",
                                  parts.accumulate,
                                  ports,
                                  {},
                                  sums,
                                  technology,
                                  {target.loop_share * period_ps, 1, goal}});

    // The conversion runs once in N terms, so its energy weighs that much less against its area.
    const int cycles = parts.slow_conversion ? conversion_cycles : 1;
    Technology seldom = technology;
    seldom.fj_per_um2 *= unit.kind->terms();
    const Part convert =
        plan({"convert",
              parts.convert,
              {ports[1]},
              {},
              evaluate_rows(accumulate.graph, sums),
              seldom,
              {cycles * period_ps, cycles > 1 ? std::nullopt : std::optional(1), goal}});

    Design design = DotAssembler(unit, target.clock_gates).assemble(unit, product, accumulate, convert, cycles);
 design.latency = product.schedule.stages + (cycles > 1 ? 2 : 1) + convert.schedule.stages * cycles;
 design.slow_cycles = cycles;
 design.product_stages = product.schedule.stages;
design.estimate.period_ps =
        frame_ps + std::max({product.schedule.period_ps, accumulate.schedule.period_ps,
                             convert.schedule.period_ps / cycles});
    design.estimate.meets_clock = accumulate.schedule.meets_clock;
    return design;
}

} // namespace flmagen
