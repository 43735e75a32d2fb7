// Pin swapping and gate sizing. A cell's pins differ in delay, so their order decides which
// glitches get through it, and sizing from toggle counts cannot see that. This pass proposes the
// cell's other equivalent pin orders, and the same function in the nearest other sizes.
#include "netlist/optimize/pass.hpp"

#include <numeric>

namespace flmagen::optimize {
namespace {

using liberty::Cell;

/// A cell type that can replace another. Its pin i takes the net on the other's pin `order[i]`.
struct Variant {
    const Cell* type;
    InputNets order;
};

bool computes_the_same(const GatePrices& prices, const Cell& given, const Variant& variant) {
    const auto& ours = prices[&given].truths;
    const auto& theirs = prices[variant.type].truths;
    for (unsigned row = 0; row < 1U << given.inputs.size(); ++row) {
        unsigned own_row = 0;
        for (std::size_t pin = 0; pin < variant.order.size(); ++pin)
            own_row |= (row >> variant.order[pin] & 1) << pin;
        for (std::size_t o = 0; o < given.outputs.size(); ++o)
            if (((ours[o] >> row ^ theirs[o] >> own_row) & 1) != 0) return false;
    }
    return true;
}

/// Every pin order with which `type` computes the same function as `given`.
std::vector<Variant> orders_of(const GatePrices& prices, const Cell& given, const Cell& type) {
    std::vector<Variant> found;
    if (type.inputs.size() != given.inputs.size() || type.outputs.size() != given.outputs.size() ||
        std::popcount(prices[&type].truths[0]) != std::popcount(prices[&given].truths[0]))
        return found;
    Variant variant{&type, InputNets(type.inputs.size())};
    std::iota(variant.order.begin(), variant.order.end(), 0);
    do {
        if (computes_the_same(prices, given, variant)) found.push_back(variant);
    } while (std::next_permutation(variant.order.begin(), variant.order.end()));
    return found;
}

std::vector<Variant> variants_of(const Materials& materials, const Cell& given) {
    std::vector<Variant> variants = orders_of(materials.prices, given, given);
    variants.erase(variants.begin()); // the cell as it is
    const auto load_ff = [](const Cell* type) {
        double sum_ff = 0;
        for (const liberty::Pin& pin : type->inputs) sum_ff += pin.mean_capacitance_ff();
        return sum_ff;
    };
    std::vector<Variant> sizes;
    for (const Cell* type : materials.catalog.usable)
        if (type != &given && is_gate(*type))
            if (const std::vector<Variant> orders = orders_of(materials.prices, given, *type);
                !orders.empty())
                sizes.push_back(orders.front());
    std::ranges::stable_sort(sizes, {}, [&](const Variant& size) {
        return std::abs(load_ff(size.type) / load_ff(&given) - 1) +
               std::abs(size.type->area_um2 / given.area_um2 - 1);
    });
    sizes.resize(std::min(sizes.size(), tuning.nearest_sizes));
    variants.insert(variants.end(), sizes.begin(), sizes.end());
    return variants;
}

class PinsAndSizes final : public Pass {
public:
    PinsAndSizes(const Materials& materials, const Netlist& netlist) {
        for (const Cell* type : netlist.cells())
            if (is_gate(*type)) variants_[type] = variants_of(materials, *type);
    }

    [[nodiscard]] bool takes(const Editor& editor, CellId cell) const override {
        return variants_.contains(editor[cell].cell);
    }

    [[nodiscard]] std::vector<Edit> candidates(const Workbench& bench, CellId cell,
                                               std::size_t count, Random& random) const override {
        const Instance& instance = bench.editor[cell];
        std::vector<Variant> variants = variants_.at(instance.cell);
        if (variants.size() > count) shuffle(variants, random);
        variants.resize(std::min(variants.size(), count));
        std::vector<Edit> edits;
        for (const auto& [type, order] : variants) {
            Edit::Gate gate{type, {}, {instance.outputs.begin(), instance.outputs.end()}};
            for (const NetId pin : order) gate.inputs.push_back(instance.inputs[pin]);
            edits.push_back({cell, {gate}});
        }
        return edits;
    }

private:
    std::unordered_map<const Cell*, std::vector<Variant>> variants_;
};

} // namespace

std::unique_ptr<const Pass> pins_and_sizes(const Materials& materials, const Netlist& netlist) {
    return std::make_unique<const PinsAndSizes>(materials, netlist);
}

} // namespace flmagen::optimize
