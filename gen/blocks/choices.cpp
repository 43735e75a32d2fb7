#include "gen/blocks/choices.hpp"

#include <algorithm>

namespace flmagen {

int Choices::answer(Choice choice) {
    const auto found = std::ranges::find(asked_, choice.name, &Choice::name);
    if (found != asked_.end()) return found->taken;
    if (const auto pin = pins_.options.find(choice.name); pin != pins_.options.end())
        if (const auto option = std::ranges::find(choice.options, pin->second);
            option != choice.options.end()) {
            choice.taken = static_cast<int>(option - choice.options.begin());
            choice.pinned = true;
        }
    return asked_.emplace_back(std::move(choice)).taken;
}

int Choices::pick(const std::string& name, const std::vector<std::string>& options, int otherwise) {
    return answer({.name = name, .options = options, .taken = otherwise});
}

int Choices::choose(const std::string& name, int options, int otherwise) {
    std::vector<std::string> numbers(options);
    for (int i = 0; i < options; ++i) numbers[i] = std::to_string(i);
    return pick(name, numbers, otherwise);
}

Adder Choices::adder(const std::string& name) {
    return static_cast<Adder>(answer({.name = name,
                                      .options = adder_names(),
                                      .taken = static_cast<int>(adder_or(pace_)),
                                      .pinned = pins_.adder.has_value(),
                                      .is_adder = true}));
}

void Choices::settle_adder(const std::string& name, Adder kind) {
    answer({.name = name,
            .options = adder_names(),
            .taken = static_cast<int>(adder_or(kind)),
            .pinned = true,
            .is_adder = true});
}

bool Choices::fast(const std::string& name) {
    return pick(name, {"small", "fast"}, pace_ >= Adder::sparse_prefix ? 1 : 0) != 0;
}

void Choices::offer_to_frame(const std::string& name) {
    answer({.name = name, .options = {"auto", "no", "yes"}, .pinned = true});
}

std::optional<bool> Choices::told(const std::string& name) const {
    const auto found = std::ranges::find(asked_, name, &Choice::name);
    if (found == asked_.end() || found->options[found->taken] == "auto") return std::nullopt;
    return found->options[found->taken] == "yes";
}

void Choices::set(const std::string& name, int option) {
    for (Choice& choice : asked_)
        if (choice.name == name) choice.taken = option;
}

Choices Choices::with_adders(Adder kind) const {
    Choices other = *this;
    other.pins_.adder = kind;
    for (Choice& choice : other.asked_)
        if (choice.is_adder) choice.taken = static_cast<int>(kind);
    return other;
}

} // namespace flmagen
