// The operations that a unit's energy is measured on.
#pragma once

#include "flows/measure/measure.hpp"
#include "flows/measure/options.hpp"
#include "flows/tools/iverilog.hpp"
#include "flows/unit/operations.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

/// Long enough that the warm-up costs little, and short enough for eight samples to be quick.
inline constexpr std::size_t cycles_per_trace = 256;

/// Traces that each start afresh, so that they can run side by side, and whose outputs are compared
/// with the model's. A dot unit gets whole vectors, back to back.
class Workload final : public ActivitySource {
public:
    /// Typical operands, unless some are `given`. Those run as if in a loop, so that the last ones
    /// warm up for the first. `peer` stands in for the built-in simulator.
    Workload(const Unit& unit, const Design& design, const EnergyModel& model,
             MeasurementOptions options, int jobs, Operations given = {},
             const IverilogSimulation* peer = nullptr);

    std::vector<Sample> next(std::size_t most) override;
    [[nodiscard]] std::size_t samples_wanted(const Measurement& so_far) override;
    void describe(const Measurement& whole, EnergyReport& energy, Report& report) const override;

private:
    [[nodiscard]] Trace given_trace(std::size_t first, std::size_t count) const;

    const Unit& unit_;
    const Design& design_;
    const EnergyModel& model_;
    MeasurementOptions options_;
    int jobs_;
    Operations given_;
    const IverilogSimulation* peer_;
    std::optional<std::size_t> total_; ///< Of operations; without it, as many as are wanted.
    std::size_t length_ = 0;           ///< Of a trace, in operations.
    std::size_t traces_ = 0;           ///< Done so far.
};

/// At least so many cycles of typical operations, each of so many terms.
Trace random_trace_of(const Unit& unit, const Design& design, Random random, int terms,
                      std::size_t cycles);

} // namespace flmagen
