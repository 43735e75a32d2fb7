// Resubstitution rebuilds a gate's output, the target, from other nets in its window, the divisors.
// A set of divisors (a support) can compute the target if it distinguishes every truth table row
// where the target is 1 from every row where it is 0. Sets of up to four divisors are filtered on
// 128 random pairs of such rows, and then checked on the whole truth tables. Combinations of
// divisor values that never occur are don't-cares, so the table of structures is searched for every
// function that agrees on the other combinations. An inner gate whose function the window already
// has is not built again.
#include "netlist/optimize/pass.hpp"
#include "netlist/optimize/window.hpp"

namespace flmagen::optimize {
namespace {

using boost::container::static_vector;

__extension__ using PairMask = unsigned __int128;
constexpr int sampled_pairs = 128;
/// Each don't-care doubles the number of functions to look up, so any beyond this many are set to
/// 0.
constexpr int most_free_rows = 7;

/// A set of divisors, as indices into the window's list.
using Support = static_vector<std::size_t, structure_variables>;

class Resubstituter {
public:
    Resubstituter(const Materials& materials, const Workbench& bench, CellId cell,
                  std::size_t count)
        : materials_(materials), editor_(bench.editor), cell_(cell),
          target_(editor_[cell].outputs[0]), window_(window_round(editor_, cell)),
          shortlist_(bench, materials.prices, count),
          has_inverter_(editor_.readers(target_).size() > 1 && inverter_on(editor_, target_)) {}

    std::vector<Edit> edits(Random& random) {
        if (!sample_pairs(random)) return {};
        Support support;
        for (std::size_t size = 1; size <= structure_variables; ++size) extend(support, 0, size);
        return shortlist_.edits();
    }

private:
    /// False if the target is constant.
    bool sample_pairs(Random& random) {
        std::array<std::vector<std::uint16_t>, 2> rows;
        for (std::uint16_t row = 0; row < 1 << window_leaves; ++row)
            rows[int{window_.target.at(row)}].push_back(row);
        if (rows[0].empty() || rows[1].empty()) return false;
        told_.resize(window_.divisors.size());
        signatures_.resize(window_.divisors.size());
        for (int pair = 0; pair < sampled_pairs; ++pair) {
            const auto pick = [&](int level) {
                return rows[level][random.between(0, static_cast<int>(rows[level].size()) - 1)];
            };
            const std::array picked = {pick(0), pick(1)};
            for (std::size_t d = 0; d < told_.size(); ++d) {
                const WideTruth& truth = window_.divisors[d].truth;
                told_[d] = told_[d] << 1 | PairMask{truth.at(picked[0]) != truth.at(picked[1])};
                signatures_[d] = signatures_[d] << 1 | std::uint64_t{truth.at(picked[pair % 2])};
            }
        }
        return true;
    }

    /// Tries every support of this size that begins with the given one.
    void extend(Support& support, PairMask told, std::size_t size) {
        const bool is_last = support.size() + 1 == size;
        for (std::size_t d = support.empty() ? 0 : support.back() + 1;
             d < told_.size() && supports_.size() < tuning.most_supports; ++d) {
            const PairMask with = told | told_[d];
            if (is_last && ~with != 0) continue;
            support.push_back(d);
            is_last ? try_support(support) : extend(support, with, size);
            support.pop_back();
        }
    }

    void try_support(const Support& support) {
        std::uint64_t members = 0;
        for (const std::size_t d : support) members |= std::uint64_t{1} << d;
        if (std::ranges::any_of(supports_,
                                [&](std::uint64_t smaller) { return (smaller & ~members) == 0; }))
            return;
        split_rows(support);
        const WideTruth zeros = ~window_.target;
        unsigned ones = 0;
        std::vector<unsigned> free_rows;
        for (unsigned row = 0; row < rows_.size(); ++row) {
            const bool one = (rows_[row] & window_.target).any();
            const bool zero = (rows_[row] & zeros).any();
            if (one && zero) return;
            ones |= unsigned{one} << row;
            if (!one && !zero && free_rows.size() < most_free_rows) free_rows.push_back(row);
        }
        supports_.push_back(members);
        if (support.size() == 1) return offer_copy(window_.divisors[support[0]]);
        for (unsigned choice = 0; choice < 1U << free_rows.size(); ++choice) {
            unsigned truth = ones;
            for (std::size_t i = 0; i < free_rows.size(); ++i)
                truth |= (choice >> i & 1) << free_rows[i];
            for (std::size_t width = rows_.size(); width < 1 << structure_variables; width *= 2)
                truth |= truth << width;
            offer_function(support, static_cast<SmallTruth>(truth), false);
            if (has_inverter_) offer_function(support, static_cast<SmallTruth>(~truth), true);
        }
    }

    /// For each combination of the support's values, the window's rows that have it.
    void split_rows(const Support& support) {
        rows_.assign(1, ~WideTruth{});
        row_signatures_.assign(1, ~std::uint64_t{0});
        for (const std::size_t d : support)
            for (std::size_t row = 0, count = rows_.size(); row < count; ++row) {
                rows_.push_back(rows_[row] & window_.divisors[d].truth);
                rows_[row] = rows_[row] ^ rows_.back();
                row_signatures_.push_back(row_signatures_[row] & signatures_[d]);
                row_signatures_[row] ^= row_signatures_.back();
            }
    }

    /// Offers to replace the target with a divisor that equals it or its inverse.
    void offer_copy(const Divisor& divisor) {
        const bool equal = divisor.truth == window_.target;
        const std::optional<NetId> same = equal ? divisor.net : divisor.inverse;
        const std::optional<NetId> inverse = equal ? divisor.inverse : divisor.net;
        if (same && editor_.output_places(target_).empty())
            shortlist_.offer({cell_, {}, {{target_, *same}}});
        if (inverse)
            shortlist_.offer(
                {cell_, {{materials_.catalog.inverters.front(), {*inverse}, {target_}}}});
    }

    /// The net that carries this function of the support already.
    [[nodiscard]] std::optional<NetId> existing(SmallTruth truth) const {
        std::uint64_t signature = 0;
        for (std::size_t row = 0; row < rows_.size(); ++row)
            signature |= row_signatures_[row] & -std::uint64_t{(truth >> row & 1U)};
        for (std::size_t d = 0; d < signatures_.size(); ++d) {
            if (signatures_[d] != signature && signatures_[d] != ~signature) continue;
            WideTruth whole;
            for (std::size_t row = 0; row < rows_.size(); ++row)
                if ((truth >> row & 1) != 0) whole = whole | rows_[row];
            const Divisor& divisor = window_.divisors[d];
            if (divisor.truth == whole) return divisor.net;
            if (divisor.truth == ~whole) return divisor.inverse;
        }
        return std::nullopt;
    }

    /// Offers the cheapest structures that compute `truth`. With `inverse`, that is the target's
    /// inverse, and the structure replaces the inverter that reads the target.
    void offer_function(const Support& support, SmallTruth truth, bool inverse) {
        unsigned missing = 0; // the inverses that would need an inverter
        for (std::size_t i = 0; i < support.size(); ++i)
            if (!window_.divisors[support[i]].inverse) missing |= 2U << 2 * i;
        std::size_t offered = 0;
        for (const Structure& structure : materials_.structures.of(truth))
            if (std::popcount(structure.literals & missing) <= tuning.most_new_inverters &&
                offered++ < tuning.structures_tried)
                offer(support, structure, inverse);
    }

    void offer(const Support& support, const Structure& structure, bool inverse) {
        Draft draft(editor_, materials_.catalog, cell_);
        const std::function<InputNets(const Structure::Gate&)> inputs_of =
            [&](const Structure::Gate& gate) {
                InputNets inputs;
                for (const Operand operand : gate.operands) {
                    if (operand >= first_gate_operand) {
                        const Structure::Gate& inner =
                            structure.gates[operand - first_gate_operand];
                        const std::optional<NetId> net = existing(inner.truth);
                        inputs.push_back(net ? *net : draft.add(*inner.type, inputs_of(inner)));
                        continue;
                    }
                    const Divisor& divisor = window_.divisors[support[operand / 2]];
                    inputs.push_back(operand % 2 == 0  ? divisor.net
                                     : divisor.inverse ? *divisor.inverse
                                                       : draft.inverse(divisor.net));
                }
                return inputs;
            };
        const InputNets inputs = inputs_of(structure.gates.back());
        const liberty::Cell& last = *structure.gates.back().type;
        inverse ? void(draft.drive_inverse(target_, last, inputs))
                : draft.drive(target_, last, inputs);
        shortlist_.offer(draft.edit());
    }

    const Materials& materials_;
    const Editor& editor_;
    CellId cell_;
    NetId target_;
    Window window_;
    Shortlist shortlist_;
    bool has_inverter_; ///< Whether the target is needed in both polarities.
    /// For each divisor, the sampled pairs of rows that it distinguishes.
    std::vector<PairMask> told_;
    /// For each divisor, its values on some of the sampled rows.
    std::vector<std::uint64_t> signatures_;
    /// The supports found so far, each with one bit per divisor.
    std::vector<std::uint64_t> supports_;
    /// For each combination of the current support's values, the window's rows that have it.
    std::vector<WideTruth> rows_;
    /// The same as `rows_`, on only the rows that `signatures_` samples.
    std::vector<std::uint64_t> row_signatures_;
};

class Resubstitution final : public Pass {
public:
    explicit Resubstitution(const Materials& materials) : materials_(materials) {}

    [[nodiscard]] bool takes(const Editor& editor, CellId cell) const override {
        return editor[cell].outputs.size() == 1;
    }
    [[nodiscard]] std::vector<Edit> candidates(const Workbench& bench, CellId cell,
                                               std::size_t count, Random& random) const override {
        return Resubstituter(materials_, bench, cell, count).edits(random);
    }

private:
    const Materials& materials_;
};

} // namespace

std::unique_ptr<const Pass> resubstitution(const Materials& materials, const Netlist& /*netlist*/) {
    return std::make_unique<const Resubstitution>(materials);
}

} // namespace flmagen::optimize
