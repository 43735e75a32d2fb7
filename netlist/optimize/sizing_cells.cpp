// Greedy: tries each other size of the cell, then each swap of two symmetric pins, and keeps what
// lowers the cell's own cost plus the price of the load that it puts on its inputs.
#include "netlist/optimize/sizing_cells.hpp"

#include <algorithm>
#include <utility>

namespace flmagen::sizing {

void choose_cell(Model& model, std::uint32_t index) {
    const Instance& before = model.editor[index];
    Instance instance{.cell = before.cell, .inputs = before.inputs, .outputs = before.outputs};
    PinPrices& share = model.instances[index].share;
    if (instance.cell->kind == liberty::Cell::Kind::clock_gate || !instance.cell->whole.empty() ||
        instance.cell->has_three_state() || before.loop_pins != 0)
        return;
    const OutputStates outputs = model.outputs_of(instance);
    const auto add_loads = [&](double sign) {
        for (std::size_t i = 0; i < instance.inputs.size(); ++i)
            model.nets[instance.inputs[i]].load_ff += sign * model.pin_ff(*instance.cell, i);
    };
    const auto cost_of = [&](const liberty::Cell& cell) {
        double cost = model.drive_cost(cell, instance.inputs, share, outputs);
        for (std::size_t i = 0; i < instance.inputs.size(); ++i)
            cost += model.nets[instance.inputs[i]].load_price * model.pin_ff(cell, i);
        return cost;
    };
    add_loads(-1);
    double least = cost_of(*instance.cell);
    const auto better = [&](double cost) {
        return cost < std::exchange(least, std::min(least, cost));
    };
    for (const liberty::Cell* size : model.sizes_of(*instance.cell))
        if (size != instance.cell && better(cost_of(*size))) instance.cell = size;
    for (const std::pair<int, int>& pins : model.summary(*instance.cell).symmetric_inputs) {
        const auto swap = [&] {
            std::swap(instance.inputs[pins.first], instance.inputs[pins.second]);
            std::swap(model.instances[index].slew_price[pins.first],
                      model.instances[index].slew_price[pins.second]);
            for (auto& prices : share) std::swap(prices[pins.first], prices[pins.second]);
        };
        swap();
        if (!better(cost_of(*instance.cell))) swap();
    }
    add_loads(1);
    if (instance.cell != before.cell || instance.inputs != before.inputs)
        model.editor.replace(index, *instance.cell, instance.inputs, instance.outputs);
}

} // namespace flmagen::sizing
