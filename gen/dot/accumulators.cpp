#include "gen/dot/accumulators.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

namespace flmagen {

// The kinds, each defined in the file of its name. The first is the default.
using MakeKind = std::unique_ptr<AccumulatorKind>();
MakeKind float_accumulator, fixed_accumulator, block_accumulator;
constexpr std::array accumulator_kinds = {float_accumulator, fixed_accumulator, block_accumulator};

AccumulatorChoice::AccumulatorChoice() {
    for (MakeKind* make : accumulator_kinds) kinds_.push_back(make());
    chosen_ = kinds_[0].get();
}

void AccumulatorChoice::bind(FlagBinder& flags) {
    NamedValues<const AccumulatorKind*> names;
    std::vector<std::string> summaries;
    for (const auto& kind : kinds_) {
        names.emplace_back(kind->traits().name, kind.get());
        summaries.push_back(fmt::format("{} {}", kind->traits().name, kind->traits().summary));
    }
    flags.bind_named("accumulator", join(summaries, "; "), names, chosen_);
    for (const auto& kind : kinds_)
        flags.refuse_when(
            [this, own = kind.get()] {
                return own == chosen_ ? ""
                                      : fmt::format("without --accumulator {}", own->traits().name);
            },
            [&] { kind->bind(flags); });
}

} // namespace flmagen
