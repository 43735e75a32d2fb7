#include "gen/offered.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "gen/design.hpp"

namespace flmagen {
namespace {

using Offers = std::map<std::string, Choices::Choice>;

/// Adds the part's choices to `offers`. It returns the part as a single stage, which is enough for
/// the unit's kind to go on to its next part.
Part explore_part(const PartRequest& request, Offers& offers) {
    Choices first;
    Part part{combinational(request, first), {.stages = 1}};
    part.schedule.stage.resize(part.graph.size());
    for (std::vector<Choices> open = {first}; !open.empty();) {
        const Choices reached = open.back();
        open.pop_back();
        for (const Choices::Choice& choice : reached.asked()) {
            if (!offers.emplace(choice.name, choice).second || choice.is_adder) continue;
            for (int option = 0; option < std::ssize(choice.options); ++option) {
                if (option == choice.taken) continue;
                open.emplace_back(reached).set(choice.name, option);
                combinational(request, open.back());
            }
        }
    }
    return part;
}

} // namespace

std::vector<Choices::Choice> offered_choices(const Unit& unit) {
    Offers offers;
    build(unit, {}, [&](const PartRequest& request) { return explore_part(request, offers); });
    std::vector<Choices::Choice> choices;
    for (const auto& entry : offers) choices.push_back(entry.second);
    return choices;
}

void check_pins(const Unit& unit, const Pins& pins) {
    if (pins.options.empty()) return;
    const std::vector<Choices::Choice> choices = offered_choices(unit);
    std::vector<std::string> names;
    std::ranges::transform(choices, std::back_inserter(names), &Choices::Choice::name);
    for (const auto& [name, option] : pins.options) {
        const auto found = std::ranges::find(choices, name, &Choices::Choice::name);
        if (found == choices.end())
            throw InputError("--choose {} is not a choice of this {}{}; it has {}", quote(name),
                             unit.name, spelling_hint(name, names),
                             names.empty() ? "none" : join(names, ", "));
        Flag::choice("choose " + name, "", {}, found->options).check(option);
    }
}

} // namespace flmagen
