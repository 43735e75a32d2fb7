#include "netlist/optimize/sizing_tables.hpp"

namespace flmagen::sizing {
namespace {

using liberty::Table;

void take_if_finer(std::vector<float>& axis, const std::vector<float>& other) {
    if (other.size() > axis.size()) axis = other;
}

void resample(Table& table, const std::vector<float>& rows, const std::vector<float>& columns) {
    Table resampled{rows, columns, {}};
    resampled.values.reserve(rows.size() * columns.size());
    for (const float row : rows)
        for (const float column : columns)
            resampled.values.push_back(static_cast<float>(table.at(row, column)));
    table = std::move(resampled);
}

std::array<Table*, 3> tables_of(liberty::Summary::Path& path) {
    return {&path.delay_ps, &path.slew_ps, &path.energy_fj};
}

} // namespace

SharedGrid::SharedGrid(const liberty::Cell& cell) : Summary(cell), loads_ff(paths.size(), {0}) {
    for (std::size_t o = 0; o < paths.size(); ++o)
        for (Path& path : paths[o])
            for (const Table* table : tables_of(path)) {
                take_if_finer(slews_ps, table->rows);
                take_if_finer(loads_ff[o], table->columns);
            }
    for (const Table& table : idle_energy_fj) take_if_finer(slews_ps, table.rows);
    for (std::size_t o = 0; o < paths.size(); ++o)
        for (Path& path : paths[o])
            for (Table* table : tables_of(path)) resample(*table, slews_ps, loads_ff[o]);
    for (Table& table : idle_energy_fj) resample(table, slews_ps, {0});
}

} // namespace flmagen::sizing
