// The kind of unit that takes an operation in every cycle.
#include "gen/design.hpp"
#include "gen/kinds/traces.hpp"
#include "netlist/pipeline/registers.hpp"

namespace flmagen {
namespace {

class Pipelined final : public UnitKind {
public:
    [[nodiscard]] Design build(const Unit& unit, const Target& target,
                               const Planner& plan) const override {
        const Part part = plan({unit.name, unit.logic, unit.operands, unit.results,
                                sample_operands(unit), target.technology, target.pipeline});
        Design design{insert_registers(part.graph, part.schedule), part.schedule.stages};
        design.adder_bits = part.adder_bits;
        design.estimate = part.schedule;
        design.estimate.stage.clear();
        return design;
    }
    [[nodiscard]] bool accumulates() const override { return false; }
    [[nodiscard]] int terms() const override { return 1; }
    [[nodiscard]] std::vector<PortSpec> control_inputs() const override { return {}; }
    [[nodiscard]] std::vector<PortSpec> control_outputs() const override { return {}; }
    [[nodiscard]] int interval(const Design& /*design*/) const override { return 1; }

    [[nodiscard]] Trace trace(const Unit& unit, const Design& design,
                              const std::vector<Values>& operations, std::size_t warm_up,
                              std::size_t /*place*/) const override {
        Trace trace = empty_trace(unit);
        trace.expected.resize(design.latency);
        trace.checked.resize(design.latency);
        const Values ones = all_ones(unit.results);
        for (const Values& operands : operations) {
            append_row(trace.inputs, unit.operands, operands);
            append_row(trace.expected, unit.results, unit.evaluate(operands));
            append_row(trace.checked, unit.results, ones);
        }
        for (int i = 0; i < design.latency; ++i)
            append_row(trace.inputs, unit.operands, operations.back());
        trace.warm_up = warm_up;
        trace.measured = trace.operations = operations.size() - warm_up;
        return trace;
    }

    [[nodiscard]] Trace checking_trace(const Unit& unit, const Design& design, Random& random,
                                       std::size_t terms) const override {
        std::vector<Values> operations;
        for (std::size_t i = 0; i < terms; ++i)
            operations.push_back(i % 2 == 0 ? unit.typical(random) : unit.corner(random));
        return trace(unit, design, operations, 0, 0);
    }
};

} // namespace

std::shared_ptr<const UnitKind> pipelined() { return std::make_shared<const Pipelined>(); }

} // namespace flmagen
