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

/// Simulates independent traces, which can run in parallel, and compares their outputs with the
/// model's. A dot unit gets whole vectors, back to back.
class Workload final : public ActivitySource {
public:
    /// Uses typical random operands, unless some are `given`. Given ones are treated as a cycle, so
    /// the last ones warm the pipeline up for the first. `peer`, if set, replaces the built-in
    /// simulator for the run with gate delays.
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
    /// The number of operations to run. If absent, the sampling error decides.
    std::optional<std::size_t> total_;
    std::size_t length_ = 0; ///< The operations in one trace.
    std::size_t traces_ = 0; ///< The traces simulated so far.
};

/// A trace of at least `cycles` cycles of typical operations, each of `terms` terms.
Trace random_trace_of(const Unit& unit, const Design& design, Random random, int terms,
                      std::size_t cycles);

} // namespace flmagen
