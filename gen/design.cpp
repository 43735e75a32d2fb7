#include "gen/design.hpp"

#include "netlist/pipeline/glitches.hpp"

namespace flmagen {
Graph combinational(const Logic& logic, Choices& choices, const std::vector<PortSpec>& inputs,
                    const std::vector<PortSpec>& outputs, Techniques techniques) {
    Builder b(techniques);
    std::vector<Word> words;
    words.reserve(inputs.size());
    for (const PortSpec& port : inputs) words.push_back(b.input(port.name, port.width));
    words = logic(b, choices, words);
    for (std::size_t i = 0; i < words.size(); ++i)
        b.output(i < outputs.size() ? outputs[i].name : "y" + std::to_string(i), words[i]);
    return b.finish();
}

Graph combinational(const PartRequest& request, Choices& choices) {
    return combinational(request.logic, choices, request.inputs, request.outputs,
                         request.technology.techniques);
}

Rows sample_operands(const Unit& unit) {
    Random random = sample_random();
    Rows rows(total_width(unit.operands), GlitchModel::sample_rows);
    for (std::size_t row = 0; row < rows.size(); ++row)
        put_values(rows[row], unit.operands, unit.typical(random));
    return rows;
}

Part plan_with(const PartRequest& request, Choices& choices) {
    Part part{combinational(request, choices), {}};
    part.schedule = schedule(part.graph, request.technology, request.pipeline, request.samples);
    part.choices = choices;
    return part;
}

Design build(const Unit& unit, const Target& target, const Planner& plan) {
    return unit.kind->build(unit, target, plan);
}

} // namespace flmagen
