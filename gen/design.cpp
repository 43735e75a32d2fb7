#include "gen/design.hpp"

#include "base/parallel.hpp"
#include "netlist/pipeline/glitches.hpp"
#include "netlist/pipeline/registers.hpp"

namespace flmagen {
namespace {

/// The search builds about this many nodes in all.
constexpr std::size_t search_nodes = 500'000;

/// A design that misses the clock ranks below all that meet it, by how far it misses.
std::pair<double, double> rank_of(const Design& design, const Target& target) {
    return {design.estimate.meets_clock ? 0 : design.estimate.period_ps,
            objective(design.estimate, target.technology, target.pipeline)};
}

} // namespace

Graph combinational(const decltype(Unit::logic)& logic, Choices& choices,
                    const std::vector<PortSpec>& inputs, const std::vector<PortSpec>& outputs) {
    Builder b;
    std::vector<Word> words;
    words.reserve(inputs.size());
    for (const PortSpec& port : inputs) words.push_back(b.input(port.name, port.width));
    words = logic(b, choices, words);
    for (std::size_t i = 0; i < words.size(); ++i)
        b.output(i < outputs.size() ? outputs[i].name : "y" + std::to_string(i), words[i]);
    return b.finish();
}

Rows sample_operands(const Unit& unit) {
    Random random(0x5eed, ~std::uint64_t{0});
    Rows rows(total_width(unit.operands), GlitchModel::sample_rows);
    for (std::size_t row = 0; row < rows.size(); ++row)
        put_values(rows[row], unit.operands, unit.typical(random));
    return rows;
}

Design build(const Unit& unit, const Target& target, Choices choices) {
    if (unit.sequential) return unit.sequential(unit, target, std::move(choices));
    const Graph graph = combinational(unit.logic, choices, unit.operands, unit.results);
    Schedule stages = schedule(graph, target.technology, target.pipeline, sample_operands(unit));
    Design design{insert_registers(graph, stages), stages.stages};
    stages.stage.clear();
    design.estimate = stages;
    design.choices = std::move(choices);
    return design;
}

Design generate(const Unit& unit, const Target& target, int jobs) {
    Design best = build(unit, target, Choices(Adder::sparse_prefix));
    if (best.choices.asked().empty()) return best;
    std::size_t trials_left = search_nodes / (best.graph.size() + 1000);
    const auto try_all = [&](std::vector<Choices> trials) {
        trials.resize(std::min(trials.size(), trials_left));
        trials_left -= trials.size();
        std::vector<Design> designs(trials.size());
        parallel_for(trials.size(), jobs,
                     [&](std::size_t i, int) { designs[i] = build(unit, target, trials[i]); });
        bool improved = false;
        for (Design& design : designs) {
            if (rank_of(design, target) >= rank_of(best, target)) continue;
            best = std::move(design);
            improved = true;
        }
        return improved;
    };
    std::vector paces = {Choices(Adder::ripple), Choices(Adder::prefix),
                         Choices(Adder::variable_block)};
    if (!best.estimate.meets_clock) std::swap(paces[0], paces[1]);
    try_all(paces);
    for (int round = 0, improved = 1; round < 2 && std::exchange(improved, 0) != 0; ++round)
        for (std::size_t i = 0; i < best.choices.asked().size(); ++i) {
            const Choices::Choice choice = best.choices.asked()[i];
            std::vector<Choices> trials;
            for (int option = 0; option < choice.options; ++option)
                if (option != choice.taken)
                    trials.emplace_back(best.choices).set(choice.name, option);
            improved += try_all(trials) ? 1 : 0;
        }
    return best;
}

} // namespace flmagen
