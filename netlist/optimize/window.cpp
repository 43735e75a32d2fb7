// The window's leaves are a reconvergence-driven cut. They start as the gate's inputs. Then the
// leaf whose driver adds the fewest new leaves is replaced by that driver's inputs, for as long as
// the leaves fit the limit. Gates outside that cone join the window if it holds all their inputs.
#include "netlist/optimize/window.hpp"

#include "netlist/optimize/effort.hpp"

#include <algorithm>

namespace flmagen::optimize {
namespace {

/// These bound the time that one window takes.
constexpr std::size_t most_cone_cells = 32;
constexpr std::size_t most_window_nets = 80;
constexpr std::size_t most_readers_searched = 32;

WideTruth leaf_truth(std::size_t leaf) {
    WideTruth truth;
    for (std::size_t row = 0; row < 1 << window_leaves; ++row)
        truth.words[row / 64] |= (row >> leaf & 1) << row % 64;
    return truth;
}

/// The algebra that liberty::Expression::fold needs.
struct TruthLogic {
    std::array<const WideTruth*, liberty::max_inputs> inputs{};

    [[nodiscard]] WideTruth variable(int index) const { return *inputs[index]; }
    static WideTruth constant(bool value) { return value ? ~WideTruth{} : WideTruth{}; }
    static WideTruth invert(const WideTruth& a) { return ~a; }
    static WideTruth both(const WideTruth& a, const WideTruth& b) { return a & b; }
    static WideTruth either(const WideTruth& a, const WideTruth& b) { return a | b; }
    static WideTruth differ(const WideTruth& a, const WideTruth& b) { return a ^ b; }
};

class WindowBuilder {
public:
    WindowBuilder(const Editor& editor, CellId target) : editor_(editor), target_(target) {
        static const auto leaf_truths = [] {
            std::array<WideTruth, window_leaves> truths;
            for (std::size_t leaf = 0; leaf < truths.size(); ++leaf)
                truths[leaf] = leaf_truth(leaf);
            return truths;
        }();
        add_inputs_of(target);
        while (cone_.size() < most_cone_cells && grow()) {
        }
        truths_.reserve(most_window_nets + most_cone_cells);
        nets_ = leaves_;
        truths_.assign(leaf_truths.begin(), leaf_truths.begin() + std::ssize(leaves_));
        std::ranges::sort(cone_, {},
                          [&](CellId cell) { return std::pair(editor.rank(cell), cell); });
        for (const CellId cell : cone_) add_outputs_of(cell);
        for (std::size_t i = 0; i < nets_.size() && nets_.size() < most_window_nets; ++i)
            add_readers_of(nets_[i]);
    }

    [[nodiscard]] Window window() const {
        Window window{output_of(target_, 0), {}};
        std::vector<std::size_t> places(nets_.size());
        for (std::size_t i = 0; i < places.size(); ++i) places[i] = i;
        std::ranges::stable_sort(places, {}, [&](std::size_t i) { return distance_of(nets_[i]); });
        for (const std::size_t i : places) {
            const WideTruth inverse = ~truths_[i];
            if (!inverse.any() || !truths_[i].any()) continue;
            const auto known = std::ranges::find_if(window.divisors, [&](const Divisor& divisor) {
                return divisor.truth == truths_[i] || divisor.truth == inverse;
            });
            if (known == window.divisors.end() && window.divisors.size() < tuning.most_divisors)
                window.divisors.push_back({truths_[i], nets_[i]});
            else if (known != window.divisors.end() && known->truth == inverse && !known->inverse)
                known->inverse = nets_[i];
        }
        return window;
    }

private:
    [[nodiscard]] std::uint32_t distance_of(NetId net) const {
        if (std::ranges::count(editor_[target_].inputs, net) > 0) return 0;
        const std::optional<PinRef>& driver = editor_.driver(net);
        const std::uint32_t rank = driver ? editor_.rank(driver->instance) : 0;
        const std::uint32_t own = editor_.rank(target_);
        return 1 + std::max(rank, own) - std::min(rank, own);
    }

    [[nodiscard]] bool is_known(NetId net) const {
        const std::optional<PinRef>& driver = editor_.driver(net);
        return std::ranges::count(leaves_, net) > 0 ||
               (driver && std::ranges::count(cone_, driver->instance) > 0);
    }

    void add_inputs_of(CellId cell) {
        for (const NetId net : editor_[cell].inputs)
            if (!is_known(net)) leaves_.push_back(net);
    }

    bool grow() {
        std::optional<CellId> best;
        std::ptrdiff_t least = window_leaves - std::ssize(leaves_) + 1;
        for (const NetId leaf : leaves_) {
            const std::optional<CellId> cell = editor_.logic_behind(leaf);
            if (!cell) continue;
            const Instance& instance = editor_[*cell];
            const std::ptrdiff_t added =
                std::ranges::count_if(instance.inputs,
                                      [this](NetId net) { return !is_known(net); }) -
                std::ranges::count_if(instance.outputs,
                                      [this](NetId net) { return is_known(net); });
            if (added < std::exchange(least, std::min(least, added))) best = cell;
        }
        if (!best) return false;
        for (const NetId net : editor_[*best].outputs) std::erase(leaves_, net);
        cone_.push_back(*best);
        add_inputs_of(*best);
        return true;
    }

    [[nodiscard]] bool holds(NetId net) const {
        return std::ranges::find(nets_, net) != nets_.end();
    }

    [[nodiscard]] WideTruth output_of(CellId cell, std::size_t output) const {
        const Instance& instance = editor_[cell];
        TruthLogic logic;
        for (std::size_t pin = 0; pin < instance.inputs.size(); ++pin)
            logic.inputs[pin] =
                &truths_[std::ranges::find(nets_, instance.inputs[pin]) - nets_.begin()];
        return instance.cell->outputs[output].function.fold(logic);
    }

    void add_outputs_of(CellId cell) {
        for (std::size_t o = 0; o < editor_[cell].outputs.size(); ++o) {
            if (holds(editor_[cell].outputs[o])) continue;
            truths_.push_back(output_of(cell, o));
            nets_.push_back(editor_[cell].outputs[o]);
        }
    }

    void add_readers_of(NetId net) {
        const std::span readers = editor_.readers(net);
        for (const PinRef reader : readers.first(std::min(readers.size(), most_readers_searched)))
            if (reader.instance != target_ &&
                std::ranges::all_of(editor_[reader.instance].inputs,
                                    [this](NetId input) { return holds(input); }) &&
                editor_.is_logic(reader.instance))
                add_outputs_of(reader.instance);
    }

    const Editor& editor_;
    CellId target_;
    std::vector<NetId> leaves_;
    std::vector<CellId> cone_;
    std::vector<NetId> nets_;
    std::vector<WideTruth> truths_; ///< The truth table of each of `nets_`.
};

} // namespace

Window window_round(const Editor& editor, CellId cell) {
    return WindowBuilder(editor, cell).window();
}

} // namespace flmagen::optimize
