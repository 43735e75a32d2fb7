#include "gen/kinds/traces.hpp"

namespace flmagen {

Values all_ones(const std::vector<PortSpec>& ports) {
    Values ones;
    for (const PortSpec& port : ports) ones.emplace_back(flma::power_of_two(port.width) - 1);
    return ones;
}

void append_row(Rows& rows, const std::vector<PortSpec>& ports, const Values& values) {
    rows.resize(rows.size() + 1);
    put_values(rows[rows.size() - 1], ports, values);
}

Trace empty_trace(const Unit& unit) {
    const std::size_t width = total_width(unit.outputs());
    return {Rows(total_width(unit.inputs()), 0), Rows(width, 0), Rows(width, 0)};
}

} // namespace flmagen
