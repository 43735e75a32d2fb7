#include "gen/blocks/choices.hpp"

#include <algorithm>

namespace flmagen {

int Choices::choose(const std::string& name, int options, int otherwise) {
    const auto found = std::ranges::find(asked_, name, &Choice::name);
    if (found != asked_.end()) return found->taken;
    return asked_.emplace_back(Choice{name, options, otherwise}).taken;
}

void Choices::set(const std::string& name, int option) {
    for (Choice& choice : asked_)
        if (choice.name == name) choice.taken = option;
}

} // namespace flmagen
