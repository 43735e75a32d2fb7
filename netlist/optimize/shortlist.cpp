// A gate's energy is estimated as the sum over its pins of toggle rate times energy per toggle. A
// new net's toggle rate is propagated from its gate's inputs, as if those were independent.
// Reference counting finds the gates that an edit would leave without fan-out, and their costs are
// subtracted.
#include "netlist/optimize/shortlist.hpp"

#include "liberty/summary.hpp"
#include "netlist/optimize/effort.hpp"

#include <cmath>

namespace flmagen::optimize {
namespace {

using boost::container::small_vector;

struct NetActivity {
    double toggles;
    double duty;
};

class Estimate {
public:
    Estimate(const Workbench& bench, const GatePrices& prices, const Edit& edit)
        : bench_(bench), editor_(bench.editor), prices_(prices) {
        for (const Edit::Gate& gate : edit.gates) {
            if (gate.outputs[0] >= Edit::first_new_net) added_.push_back(output_activity(gate));
            cost_fj_ += cost_of(*gate.type, gate.inputs, gate.outputs);
            for (const NetId net : gate.inputs)
                if (net < Edit::first_new_net) ++readers_of(net);
        }
        for (const auto [from, to] : edit.merges)
            readers_of(to) += std::exchange(readers_of(from), 0);
        for (const Edit::Gate& gate : edit.gates)
            for (const NetId net : gate.outputs)
                if (net < Edit::first_new_net) taken_.push_back(net);
        for (const NetId net : taken_) release(net);
        for (const Edit::Merge merge : edit.merges) release(merge.from);
    }

    [[nodiscard]] double cost_fj() const { return cost_fj_; }

private:
    [[nodiscard]] NetActivity activity(NetId net) const {
        return net >= Edit::first_new_net
                   ? added_[net - Edit::first_new_net]
                   : NetActivity{bench_.simulator.toggles(net), bench_.simulator.duty(net)};
    }

    [[nodiscard]] NetActivity output_activity(const Edit::Gate& gate) const {
        const std::size_t pins = gate.inputs.size();
        if (pins == 1) return {activity(gate.inputs[0]).toggles, 1 - activity(gate.inputs[0]).duty};
        std::array<double, 1 << liberty::max_gate_inputs> chances; // NOLINT: filled as it grows
        std::array<double, liberty::max_gate_inputs> toggles{};
        chances[0] = 1;
        for (std::size_t pin = 0; pin < pins; ++pin) {
            const NetActivity input = activity(gate.inputs[pin]);
            toggles[pin] = input.toggles;
            for (std::size_t row = 0; row < std::size_t{1} << pin; ++row) {
                chances[row | 1 << pin] = chances[row] * input.duty;
                chances[row] *= 1 - input.duty;
            }
        }
        const liberty::Truth truth = prices_[gate.type].truths[0];
        NetActivity output{};
        for (std::size_t row = 0; row < std::size_t{1} << pins; ++row) {
            output.duty += chances[row] * static_cast<double>(truth >> row & 1);
            for (std::size_t pin = 0; pin < pins; ++pin)
                output.toggles +=
                    chances[row] * toggles[pin] *
                    static_cast<double>((truth >> row ^ truth >> (row ^ 1 << pin)) & 1);
        }
        output.toggles *= tuning.passed_toggles;
        return output;
    }

    template <class Inputs, class Outputs>
    double cost_of(const liberty::Cell& type, const Inputs& inputs, const Outputs& outputs) const {
        const GatePrices::Prices& prices = prices_[&type];
        double cost_fj = bench_.terms.area_weight * type.area_um2;
        for (std::size_t i = 0; i < inputs.size(); ++i)
            cost_fj += prices.input_fj[i] * activity(inputs[i]).toggles;
        for (std::size_t o = 0; o < outputs.size(); ++o)
            cost_fj += prices.output_fj[o] * activity(outputs[o]).toggles;
        return cost_fj;
    }

    std::size_t& readers_of(NetId net) {
        for (auto& [counted, readers] : readers_)
            if (counted == net) return readers;
        return readers_
            .emplace_back(net, editor_.readers(net).size() + editor_.output_places(net).size())
            .second;
    }

    /// Subtracts the cost of the net's driver if nothing needs it any more, and then does the same
    /// for its fan-in.
    void release(NetId net) {
        const std::optional<CellId> cell = editor_.logic_behind(net);
        if (!cell || std::ranges::count(removed_, *cell) > 0) return;
        const Instance& instance = editor_[*cell];
        for (const NetId output : instance.outputs)
            if (std::ranges::count(taken_, output) == 0 && readers_of(output) > 0) return;
        removed_.push_back(*cell);
        cost_fj_ -= cost_of(*instance.cell, instance.inputs, instance.outputs);
        for (const NetId input : instance.inputs)
            if (--readers_of(input) == 0) release(input);
    }

    const Workbench& bench_;
    const Editor& editor_;
    const GatePrices& prices_;
    small_vector<NetActivity, 8> added_;
    small_vector<NetId, 4> taken_; ///< The nets that get a new driver.
    small_vector<std::pair<NetId, std::size_t>, 32> readers_;
    small_vector<CellId, 16> removed_;
    double cost_fj_ = 0;
};

bool changes_nothing(const Editor& editor, const Edit& edit) {
    if (edit.gates.size() != 1 || !edit.merges.empty()) return false;
    const Edit::Gate& gate = edit.gates[0];
    const Instance& home = editor[edit.home];
    return gate.outputs[0] == home.outputs[0] &&
           std::is_permutation(gate.inputs.begin(), gate.inputs.end(), home.inputs.begin(),
                               home.inputs.end());
}

} // namespace

GatePrices::GatePrices(const liberty::Catalog& catalog, const Netlist& netlist, double wire_ff) {
    std::vector<const liberty::Cell*> types = netlist.cells();
    types.insert(types.end(), catalog.usable.begin(), catalog.usable.end());
    const double slew_ps = catalog.typical_slew_ps();
    const double load_ff = catalog.typical_load_ff();
    for (const liberty::Cell* type : types) {
        if (!is_gate(*type) || prices_.contains(type)) continue;
        const liberty::Summary summary(*type);
        Prices& prices = prices_[type];
        for (std::size_t i = 0; i < type->inputs.size(); ++i)
            prices.input_fj[i] =
                catalog.library->switching_fj(type->inputs[i].typical_ff() + wire_ff) +
                (1 - type->inputs[i].sensitivity) * summary.idle_energy_fj[i].at(slew_ps, 0);
        for (std::size_t o = 0; o < type->outputs.size(); ++o) {
            prices.truths[o] = liberty::truth_of(*type, o);
            for (const liberty::Summary::Path& path : summary.paths[o])
                prices.output_fj[o] +=
                    path.energy_fj.at(slew_ps, load_ff) / static_cast<double>(type->inputs.size());
        }
    }
}

void Shortlist::offer(const Edit& edit) {
    if (changes_nothing(bench_.editor, edit)) return;
    const double cost_fj = Estimate(bench_, prices_, edit).cost_fj();
    const auto place =
        std::ranges::lower_bound(kept_, cost_fj, {}, [](const auto& it) { return it.first; });
    // An edit of the very same cost is nearly always the same edit, reached another way.
    if (std::cmp_equal(place - kept_.begin(), length_) ||
        (place != kept_.end() && place->first == cost_fj))
        return;
    kept_.emplace(place, cost_fj, edit);
    if (kept_.size() > length_) kept_.pop_back();
}

std::vector<Edit> Shortlist::edits() const {
    std::vector<Edit> edits;
    const double hopeless_fj = tuning.hopeless_estimate_gates * bench_.gate_fj();
    for (const auto& [cost_fj, edit] : kept_)
        if (cost_fj < hopeless_fj) edits.push_back(edit);
    return edits;
}

} // namespace flmagen::optimize
