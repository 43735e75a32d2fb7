#include "flows/implement/mapping.hpp"

#include "base/parallel.hpp"
#include "flows/measure/measure.hpp"
#include "netlist/mapped/sizing.hpp"

namespace flmagen {

double own_slack_ps(const Netlist& netlist, const Environment& environment) {
    return worst_slack_ps(netlist, analyze(netlist, Connectivity(netlist), environment),
                          environment);
}

BestMapping size_and_choose(std::vector<Netlist>& netlists, const MappingRequest& request,
                            int jobs) {
    struct Outcome {
        double slack_ps = 0;
        double cost = 0;
    };
    const liberty::Catalog& catalog = request.catalog;
    const Environment& environment = request.environment;
    std::vector<Outcome> outcomes(netlists.size());
    parallel_for(netlists.size(), jobs, [&](std::size_t i, int) {
        Netlist& netlist = netlists[i];
        const SizingRequest sizing{toggle_rates(netlist, environment, catalog, request.trace),
                                   request.area_weight};
        netlist = size_and_buffer(std::move(netlist), catalog, environment, sizing);
        outcomes[i].slack_ps = own_slack_ps(netlist, environment);
        if (outcomes[i].slack_ps < 0 || netlists.size() == 1) return;
        const EnergyModel model(netlist, environment, catalog);
        const Energy energy =
            account(model.tables, model.tree, simulate(model, Delays::library, request.trace))
                .sum();
        outcomes[i].cost =
            (energy.total_fj() - energy.leakage_fj) / static_cast<double>(request.trace.measured) +
            request.area_weight * netlist.area_um2();
    });
    const auto best = std::ranges::min_element(outcomes, {}, [](const Outcome& outcome) {
        return std::pair(std::max(0.0, -outcome.slack_ps), outcome.cost);
    });
    return {static_cast<std::size_t>(best - outcomes.begin()), best->slack_ps};
}

} // namespace flmagen
