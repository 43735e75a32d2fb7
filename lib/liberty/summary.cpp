#include "liberty/summary.hpp"

#include <algorithm>

namespace flmagen::liberty {
namespace {

/// A weighted mean of tables, sampled on the axes of the largest of them.
class TableMean {
public:
    void add(const std::vector<std::pair<const Table*, float>>& parts) {
        ++count_;
        for (const auto& [table, weight] : parts) {
            auto known = std::ranges::find(parts_, table, &std::pair<const Table*, float>::first);
            if (known == parts_.end()) known = parts_.insert(known, {table, 0});
            known->second += weight;
        }
    }

    [[nodiscard]] Table table() const {
        Table mean;
        for (const auto& [table, weight] : parts_)
            if (table->values.size() > mean.values.size()) mean = *table;
        for (std::size_t i = 0; i < mean.values.size(); ++i) {
            double sum = 0;
            for (const auto& [table, weight] : parts_)
                sum += weight * table->at(mean.rows[i / mean.columns.size()],
                                          mean.columns[i % mean.columns.size()]);
            mean.values[i] = static_cast<float>(sum / count_);
        }
        return mean;
    }

private:
    std::vector<std::pair<const Table*, float>> parts_;
    int count_ = 0;
};

/// Takes the slowest arc for each output edge, as static timing analysis does, and averages the
/// rise and the fall.
Table slowest(const Pin& output, int input, ByEdge<Table> Arc::*tables) {
    TableMean mean;
    for (const int edge : {fall, rise}) {
        const Table* worst = nullptr;
        for (const Arc& arc : output.arcs) {
            const Table& table = (arc.*tables)[edge];
            if (arc.from != input || table.empty()) continue;
            const double slew_ps = table.rows[table.rows.size() / 2];
            const double load_ff = table.columns[table.columns.size() / 4];
            if (worst == nullptr || table.at(slew_ps, load_ff) > worst->at(slew_ps, load_ff))
                worst = &table;
        }
        if (worst != nullptr) mean.add({{worst, 1}});
    }
    return mean.table();
}

bool symmetric(const Cell& cell, int a, int b) {
    const std::uint32_t pair = 1U << a | 1U << b;
    for (std::uint32_t bits = 0; bits < 1U << cell.inputs.size(); ++bits)
        if ((bits & pair) == 1U << a &&
            (cell.variables(bits, false) ^ cell.variables(bits ^ pair, false)) != pair)
            return false;
    return !cell.stores();
}

} // namespace

Summary::Summary(const Cell& cell) : paths(cell.outputs.size()) {
    const int inputs = static_cast<int>(cell.inputs.size());
    const std::uint32_t patterns = 1U << inputs;
    const std::uint32_t states = cell.stores() ? 2 * patterns : patterns;
    for (std::uint32_t state = 0; state < states; ++state)
        leakage_pw += cell.leakage_pw(cell.variables(state % patterns, state >= patterns)) / states;
    for (int input = 0; input < inputs; ++input) {
        std::array<TableMean, max_outputs> moving;
        TableMean idle;
        for (std::uint32_t state = 0; state < states; ++state) {
            const std::uint32_t bits = state % patterns;
            const std::uint32_t next = bits ^ 1U << input;
            const std::uint32_t before = cell.variables(bits, state >= patterns);
            const std::uint32_t after =
                cell.variables(next, cell.next_stored(bits, next, state >= patterns));
            bool moved = false;
            for (std::size_t o = 0; o < cell.outputs.size(); ++o) {
                if (((before ^ after) >> (first_output_variable + o) & 1) == 0) continue;
                moved = true;
                moving[o].add(Cell::energy_tables(
                    cell.outputs[o], input, after >> (first_output_variable + o) & 1 ? rise : fall,
                    after));
            }
            if (!moved || cell.is_clock_pin(input))
                idle.add(
                    Cell::energy_tables(cell.inputs[input], -1, next > bits ? rise : fall, before));
        }
        idle_energy_fj.push_back(idle.table());
        for (std::size_t o = 0; o < cell.outputs.size(); ++o)
            paths[o].push_back({slowest(cell.outputs[o], input, &Arc::delay_ps),
                                slowest(cell.outputs[o], input, &Arc::slew_ps), moving[o].table()});
        for (int other = 0; other < input; ++other)
            if (symmetric(cell, other, input)) symmetric_inputs.emplace_back(other, input);
    }
}

} // namespace flmagen::liberty
