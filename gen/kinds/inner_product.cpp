#include "gen/kinds/inner_product.hpp"

#include "gen/dot/control.hpp"
#include "gen/kinds/traces.hpp"

#include <deque>

namespace flmagen {
namespace {

/// The terms of one cycle.
struct CycleTerms {
    Values operands; ///< Lane by lane. A vector's last cycle may fill only some lanes.
    bool last = false;
    int idle_before = 0;       ///< Cycles with `valid` low.
    bool reset_before = false; ///< A reset comes first, and drops every sum in flight.
};

/// A cycle-accurate model of a dot unit's handshake. It tracks whole vectors instead of registers.
class DotProtocol {
public:
    DotProtocol(const Unit& unit, const Design& design)
        : recorder_(unit), unit_(unit), stages_(design.product_stages),
          conversion_(design.latency - design.product_stages - 1),
          busy_cycles_(design.slow_cycles) {}

    [[nodiscard]] bool ready() const {
        return sums_.empty() || sums_.front().cycles > 0 || busy_ == 0;
    }
    [[nodiscard]] bool idle() const { return sums_.empty() && results_.empty(); }

    /// Returns whether the term was taken.
    bool cycle(const Values& operands, bool valid, bool last, bool reset) {
        const bool moving = ready();
        const bool finished = moving && !sums_.empty() && sums_.front().cycles == 0;
        if (finished) {
            results_.push_back({sums_.front().results, conversion_});
            sums_.pop_front();
            busy_ = busy_cycles_;
        }
        recorder_.drive(ports_of(operands), {int{valid}, int{last}, int{reset}});
        const bool done = !results_.empty() && results_.front().cycles == 0;
        recorder_.expect(done ? &results_.front().results : nullptr, {int{done}, int{moving}});
        if (done) results_.pop_front();

        busy_ = std::max(0, busy_ - 1);
        for (Result& result : results_) --result.cycles;
        for (Result& sum : sums_) sum.cycles -= moving ? 1 : 0;
        if (valid && moving) vector_.insert(vector_.end(), operands.begin(), operands.end());
        if (valid && moving && last)
            sums_.push_back({unit_.evaluate(std::exchange(vector_, {})), stages_});
        if (reset) {
            sums_.clear();
            results_.clear();
            vector_.clear();
            busy_ = 0;
            recorder_.note_reset();
        }
        return valid && moving;
    }

    Trace& trace() { return recorder_.trace; }

private:
    /// Packs the lanes' words side by side into each operand's port. Unused lanes hold zeros.
    [[nodiscard]] Values ports_of(const Values& operands) const {
        Values ports(unit_.operands.size());
        for (std::size_t i = operands.size(); i-- > 0;) {
            Integer& port = ports[i % ports.size()];
            port = (port << unit_.operands[i % ports.size()].width) + operands[i];
        }
        return ports;
    }

    struct Result {
        Values results;
        /// Cycles left until it reaches the accumulator's output (in `sums_`) or y (in `results_`).
        int cycles;
    };

    TraceRecorder recorder_;
    const Unit& unit_;
    int stages_;
    int conversion_;
    int busy_cycles_;
    int busy_ = 0;
    Values vector_;
    std::deque<Result> sums_;
    std::deque<Result> results_;
};

/// Starts with a reset, offers each term until it is taken, and ends when all is done.
Trace dot_trace(const Unit& unit, const Design& design, const std::vector<CycleTerms>& terms,
                std::size_t warm_up) {
    DotProtocol protocol(unit, design);
    Trace& trace = protocol.trace();
    for (std::size_t i = 0; i < terms.size(); ++i) {
        const CycleTerms& term = terms[i];
        if (i == 0 || term.reset_before) protocol.cycle(term.operands, i % 2 == 1, term.last, true);
        if (i == warm_up) trace.warm_up = trace.inputs.size();
        // While `valid` is low the other inputs must not matter, so they show other terms.
        for (int gap = 0; gap < term.idle_before; ++gap)
            protocol.cycle(terms[(i + gap + 1) % terms.size()].operands, false, (i + gap) % 2 == 0,
                           false);
        while (!protocol.cycle(term.operands, true, term.last, false)) {
        }
    }
    trace.measured = trace.inputs.size() - trace.warm_up;
    for (std::size_t i = warm_up; i < terms.size(); ++i)
        trace.operations += terms[i].operands.size() / unit.operands.size();
    for (bool more = true; more;) {
        more = !protocol.idle();
        protocol.cycle(terms.back().operands, false, false, false);
    }
    return std::move(trace);
}

/// Draws the terms of a vector that is meant to find faults.
class AwkwardTerms {
public:
    AwkwardTerms(const Unit& unit, Random& random)
        : unit_(unit), random_(random), awkward_(random.one_in(3)), repeats_(random.one_in(16)),
          // Corner cases in every lane would make nearly every sum NaN.
          lanes_a_corner_(random.one_in(2) ? unit.lanes : random.between(1, unit.lanes)) {}

    Values next() {
        // Repeating one term drives the accumulator towards overflow.
        if (repeats_ && !before_.empty()) return before_;
        if (awkward_ && !before_.empty() && random_.one_in(3)) { // cancels the term before
            before_[0] ^= flma::power_of_two(unit_.operands[0].width - 1);
            return before_;
        }
        return before_ = awkward_ && random_.one_in(lanes_a_corner_) ? unit_.corner(random_)
                                                                     : unit_.typical(random_);
    }

private:
    const Unit& unit_;
    Random& random_;
    bool awkward_;
    bool repeats_;
    int lanes_a_corner_;
    Values before_;
};

/// At least `count` cycles of terms, with gaps, resets, cancellation, and vectors of every short
/// length.
std::vector<CycleTerms> awkward_terms(const Unit& unit, Random& random, std::size_t count) {
    constexpr int cycles_between_resets = 100;
    std::vector<CycleTerms> offers;
    while (offers.size() < count) {
        AwkwardTerms terms(unit, random);
        const bool gaps = random.one_in(3);
        for (int left = random.one_in(2) ? random.between(1, 2) : random.between(1, 12); left > 0;
             --left) {
            CycleTerms offer{.last = left == 1,
                             .idle_before = gaps ? random.between(0, 3) : 0,
                             .reset_before = random.one_in(cycles_between_resets)};
            const int lanes =
                offer.last && random.one_in(2) ? random.between(1, unit.lanes) : unit.lanes;
            for (int lane = 0; lane < lanes; ++lane)
                for (Integer& word : terms.next()) offer.operands.push_back(std::move(word));
            offers.push_back(std::move(offer));
        }
    }
    return offers;
}

class InnerProduct final : public UnitKind {
public:
    InnerProduct(int terms, DotParts parts) : terms_(terms), parts_(std::move(parts)) {}

    [[nodiscard]] Design build(const Unit& unit, const Target& target,
                               const Planner& plan) const override {
        return assemble_dot(plan_dot(parts_, unit, target, plan), *parts_.accumulator, unit,
                            target);
    }
    [[nodiscard]] bool accumulates() const override { return true; }
    [[nodiscard]] int terms() const override { return terms_; }
    [[nodiscard]] std::vector<PortSpec> control_inputs() const override {
        return {{"valid"}, {"last"}, {"rst"}};
    }
    [[nodiscard]] std::vector<PortSpec> control_outputs() const override {
        return {{"done"}, {"ready"}};
    }
    [[nodiscard]] int interval(const Design& design) const override {
        return std::max(flma::divided_up(terms_, parts_.lanes), design.slow_cycles);
    }

    [[nodiscard]] Trace trace(const Unit& unit, const Design& design,
                              const std::vector<Values>& operations, std::size_t warm_up,
                              std::size_t /*place*/) const override {
        std::vector<CycleTerms> terms;
        std::size_t warm_terms = 0;
        const std::ptrdiff_t words = unit.lanes * std::ssize(unit.operands);
        for (std::size_t i = 0; i < operations.size(); ++i) {
            for (auto at = operations[i].begin(), end = operations[i].end(); at != end;) {
                const auto next = at + std::min(words, end - at);
                terms.push_back({{std::exchange(at, next), next}, next == end});
            }
            if (i < warm_up) warm_terms = terms.size();
        }
        return dot_trace(unit, design, terms, warm_terms);
    }

    [[nodiscard]] Trace checking_trace(const Unit& unit, const Design& design, Random& random,
                                       std::size_t terms) const override {
        return dot_trace(unit, design, awkward_terms(unit, random, terms), 0);
    }

private:
    int terms_;
    DotParts parts_;
};

} // namespace

std::shared_ptr<const UnitKind> inner_product(int terms, DotParts parts) {
    return std::make_shared<const InnerProduct>(terms, std::move(parts));
}

} // namespace flmagen
