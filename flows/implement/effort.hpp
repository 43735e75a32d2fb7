// The options for --effort, which sets how much a run optimizes its mapped netlist.
#pragma once

#include "base/flags.hpp"
#include "netlist/optimize/levels.hpp"

namespace flmagen {

struct EffortOptions {
    static constexpr int default_proof_limit_s = 60;

    optimize::Effort level = optimize::Effort::quick;
    std::optional<double> proof_limit_s{};

    static NamedValues<optimize::Effort> names() {
        return {{"quick", optimize::Effort::quick},
                {"high", optimize::Effort::high},
                {"max", optimize::Effort::max}};
    }
    [[nodiscard]] bool searches() const { return level != optimize::Effort::quick; }

    void bind(FlagBinder& flags) {
        flags.bind_named(
            "effort",
            "high and max rewrite the mapped netlist for less energy, and take longer; high "
            "keeps the area within 2 %",
            names(), level);
        flags.bind(
            Flag::text("prove-limit", "SECONDS", "Time limit of each proof", default_proof_limit_s),
            {0.001, 1e6, "seconds"}, proof_limit_s);
    }
};

} // namespace flmagen
