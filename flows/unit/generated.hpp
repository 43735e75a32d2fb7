// The DesignSource for a generated unit. It plans the pipeline, and plans it again when the mapped
// netlist misses its clock.
#pragma once

#include "flows/implement/implement.hpp"
#include "flows/unit/job.hpp"
#include "gen/search.hpp"

namespace flmagen {

class GeneratedUnit final : public DesignSource {
public:
    /// Throws if the clock period is too short for any logic. `command` goes into the files'
    /// headers.
    GeneratedUnit(const Job& job, const Unit& unit, std::string command, const Bench& bench);

    [[nodiscard]] const Design& design() const { return design_; }

    /// A glob pattern for the registers that start multicycle paths; empty if there are none.
    [[nodiscard]] std::string slow_registers() const;

    [[nodiscard]] const Plan& plan() const override { return plan_; }
    [[nodiscard]] Trace sample() const override;
    [[nodiscard]] Rows search_inputs(std::uint64_t index, std::size_t cycles) const override;
    [[nodiscard]] bool can_replan(const Miss& miss) const override;
    void replan(const Miss& miss) override;
    void keep_plan() override { kept_ = {design_, plan_}; }
    void return_to_kept_plan() override { std::tie(design_, plan_) = std::move(kept_); }
    [[nodiscard]] std::vector<Comparison> verify(const Mapped& mapped) const override;

private:
    void generate();
    /// The number of terms in each operation that the netlist is tuned on.
    [[nodiscard]] int sampled_terms() const;
    [[nodiscard]] bool ends_in_loop(const Miss& miss) const;
    [[nodiscard]] std::string header() const;

    const Job& job_;
    const Unit& unit_;
    std::string command_;
    Bench bench_;
    std::optional<double> period_ps_;
    Target target_;
    Generator generator_;
    Design design_;
    Plan plan_;
    std::pair<Design, Plan> kept_;
};

} // namespace flmagen
