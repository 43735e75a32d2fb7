#include "gen/kinds/handshake.hpp"

#include "gen/design.hpp"
#include "gen/kinds/frame.hpp"
#include "gen/kinds/traces.hpp"
#include "netlist/pipeline/registers.hpp"

#include <deque>

namespace flmagen {
namespace {

struct Offer {
    bool valid = true;
    bool accepting = true; ///< out_ready
    bool reset = false;
};

/// A cycle-accurate model of the handshake. It keeps a queue of results instead of registers.
class Protocol {
public:
    Protocol(const Unit& unit, int latency, bool stalls)
        : recorder_(unit), unit_(unit), latency_(latency), stalls_(stalls) {}

    [[nodiscard]] bool idle() const { return queue_.empty(); }

    /// Returns whether the operands were taken.
    bool cycle(const Values& operands, Offer offer) {
        const bool shown = !queue_.empty() && queue_.front().due == now_;
        const bool moving = !stalls_ || !shown || offer.accepting;
        Values control_inputs = {int{offer.reset}, int{offer.valid}};
        Values control_outputs = {Integer(int{shown})};
        if (stalls_) {
            control_inputs.emplace_back(int{offer.accepting});
            control_outputs.emplace_back(int{moving});
        }
        recorder_.drive(operands, control_inputs);
        recorder_.expect(shown ? &queue_.front().results : nullptr, control_outputs);

        if (moving && shown) queue_.pop_front();
        if (moving && offer.valid) queue_.push_back({unit_.evaluate(operands), now_ + latency_});
        now_ += int{moving};
        if (offer.reset) {
            queue_.clear();
            recorder_.note_reset();
        }
        return moving && offer.valid;
    }

    Trace finish(const Values& operands) && {
        for (bool more = true; more;) {
            more = !idle();
            cycle(operands, {.valid = false});
        }
        return std::move(recorder_.trace);
    }

    Trace& trace() { return recorder_.trace; }

private:
    struct Result {
        Values results;
        long due;
    };

    TraceRecorder recorder_;
    const Unit& unit_;
    int latency_;
    bool stalls_;
    long now_ = 0; ///< Counts the cycles that were not stalled.
    std::deque<Result> queue_;
};

class Handshaken final : public UnitKind {
public:
    Handshaken(bool stalls, double busy_share) : stalls_(stalls), busy_share_(busy_share) {}

    [[nodiscard]] Design build(const Unit& unit, const Target& target,
                               const Planner& plan) const override {
        const double frame_ps = stalls_ ? frame_delay_ps(target) : 0;
        PipelineRequest request = target.pipeline;
        if (request.period_ps) *request.period_ps -= frame_ps;
        const Part part = plan({unit.name, unit.logic, unit.operands, unit.results,
                                sample_operands(unit), target.technology, request});
        Design design{framed(unit, part, target), part.schedule.stages};
        design.adder_bits = part.adder_bits;
        design.estimate = part.schedule;
        design.estimate.period_ps += frame_ps;
        design.estimate.stage.clear();
        return design;
    }
    [[nodiscard]] bool accumulates() const override { return false; }
    [[nodiscard]] int terms() const override { return 1; }
    [[nodiscard]] std::vector<PortSpec> control_inputs() const override {
        std::vector<PortSpec> ports = {{"rst"}, {"in_valid"}};
        if (stalls_) ports.push_back({"out_ready"});
        return ports;
    }
    [[nodiscard]] std::vector<PortSpec> control_outputs() const override {
        std::vector<PortSpec> ports = {{"out_valid"}};
        if (stalls_) ports.push_back({"in_ready"});
        return ports;
    }
    [[nodiscard]] std::vector<bool> flowing_controls() const override {
        return stalls_ ? std::vector{false, true, true} : std::vector{false, true};
    }
    [[nodiscard]] int interval(const Design& /*design*/) const override { return 1; }

    [[nodiscard]] Trace trace(const Unit& unit, const Design& design,
                              const std::vector<Values>& operations, std::size_t warm_up,
                              std::size_t place) const override {
        Protocol protocol(unit, design.latency, stalls_);
        Trace& trace = protocol.trace();
        protocol.cycle(operations[0], {.valid = false, .reset = true});
        // Idle cycles are placed by the operation's index in the whole run, so that they are spread
        // evenly however short each trace is.
        const auto idle_before = [&](std::size_t i) {
            const double count = static_cast<double>(place + i) - static_cast<double>(warm_up);
            return static_cast<long>(std::floor(count * (1 / busy_share_ - 1) + 0.5));
        };
        for (std::size_t i = 0; i < operations.size(); ++i) {
            if (i == warm_up) trace.warm_up = trace.inputs.size();
            protocol.cycle(operations[i], {});
            for (long idle = idle_before(i); idle < idle_before(i + 1); ++idle)
                protocol.cycle(operations[i], {.valid = false});
        }
        trace.measured = trace.inputs.size() - trace.warm_up;
        trace.operations = operations.size() - warm_up;
        return std::move(protocol).finish(operations.back());
    }

    [[nodiscard]] Trace checking_trace(const Unit& unit, const Design& design, Random& random,
                                       std::size_t terms) const override {
        constexpr int cycles_between_resets = 60;
        Protocol protocol(unit, design.latency, stalls_);
        Values operands = unit.typical(random);
        protocol.cycle(operands,
                       {.valid = random.one_in(2), .accepting = random.one_in(2), .reset = true});
        for (std::size_t taken = 0; taken < terms;) {
            // The rates of gaps and stalls stay fixed for a burst of cycles, so that stalls hit
            // both full and empty pipelines.
            const int gaps = random.between(0, 3);
            const int stalls = random.between(0, 3);
            for (int left = random.between(1, 2 * design.latency + 4); left > 0; --left) {
                operands = random.one_in(2) ? unit.typical(random) : unit.corner(random);
                const Offer offer{.valid = random.between(0, 3) >= gaps,
                                  .accepting = random.between(0, 3) >= stalls,
                                  .reset = random.one_in(cycles_between_resets)};
                if (protocol.cycle(operands, offer)) ++taken;
            }
        }
        Trace& trace = protocol.trace();
        trace.measured = trace.inputs.size();
        trace.operations = terms;
        return std::move(protocol).finish(operands);
    }

private:
    /// A stall stops every stage at once, and a stage's registers load only a valid operation.
    [[nodiscard]] Graph framed(const Unit& unit, const Part& part, const Target& target) const {
        Builder b;
        Frame frame(b, target);
        std::vector<Word> operands;
        for (const PortSpec& port : unit.operands)
            operands.push_back(b.input(port.name, port.width));
        const Signal reset = b.input("rst", 1)[0];
        Signal valid = b.input("in_valid", 1)[0];
        const Signal accepting = stalls_ ? b.input("out_ready", 1)[0] : high;
        b.begin_block(control_block());
        const Word valids = frame.flip_flops(part.schedule.stages);
        const Signal moving = b.either(!valids.back(), accepting);
        const std::vector<Word> results =
            instantiate(b, part.graph, part.schedule, operands, [&](int stage, const Word& data) {
                b.begin_block(control_block());
                b.connect(valids[stage], b.both(!reset, b.mux(moving, valid, valids[stage])));
                const Signal loading = b.both(std::exchange(valid, valids[stage]), moving);
                return frame.rank(stage, data, loading, stalls_);
            });
        for (std::size_t i = 0; i < results.size(); ++i) b.output(unit.results[i].name, results[i]);
        b.output("out_valid", {valids.back()});
        if (stalls_) b.output("in_ready", {moving});
        return b.finish();
    }

    bool stalls_;
    double busy_share_;
};

} // namespace

std::shared_ptr<const UnitKind> with_handshake(Handshake handshake, double busy_share) {
    if (handshake == Handshake::none) return pipelined();
    return std::make_shared<const Handshaken>(handshake == Handshake::ready, busy_share);
}

} // namespace flmagen
