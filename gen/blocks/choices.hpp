// The structural choices of a generator, which leave its results alone.
#pragma once

#include "gen/blocks/adders.hpp"

#include <map>
#include <optional>

namespace flmagen {

/// What the user has fixed, and no search may change.
struct Pins {
    std::optional<Adder> adder{};                 ///< For every adder that `options` leaves open.
    std::map<std::string, std::string> options{}; ///< By the choice's name.
};

/// A generator asks by name. What it asks is recorded, so that a search can try the other answers.
class Choices {
public:
    struct Choice {
        std::string name;
        std::vector<std::string> options;
        int taken = 0;
        bool pinned = false;
        bool is_adder = false;
    };

    /// `pace` is the answer for every adder that has no other.
    explicit Choices(Adder pace = Adder::ripple, Pins pins = {})
        : pace_(pace), pins_(std::move(pins)) {}

    /// The index of the option to take. Users name it in --choose.
    int pick(const std::string& name, const std::vector<std::string>& options, int otherwise = 0);
    /// The same, for options that are known by their numbers.
    int choose(const std::string& name, int options, int otherwise = 0);
    Adder adder(const std::string& name);
    /// For an adder that is not searched: `kind`, unless all adders are pinned to another.
    [[nodiscard]] Adder adder_or(Adder kind) const { return pins_.adder.value_or(kind); }
    /// Takes an adder out of the search, where its cost falls on logic that the search cannot see.
    /// Users can still choose another kind.
    void settle_adder(const std::string& name, Adder kind);
    /// Whether to take the faster and larger of two forms.
    bool fast(const std::string& name);

    /// Offers a choice that the frame round this logic makes by its own estimates, so that no
    /// search tries it, and only a user sets it.
    void offer_to_frame(const std::string& name);
    /// The user's answer to such a choice, if there is one.
    [[nodiscard]] std::optional<bool> told(const std::string& name) const;

    void set(const std::string& name, int option);
    [[nodiscard]] const std::vector<Choice>& asked() const { return asked_; }
    /// The same structures, with every adder of one kind.
    [[nodiscard]] Choices with_adders(Adder kind) const;

private:
    int answer(Choice choice);

    Adder pace_;
    Pins pins_;
    std::vector<Choice> asked_;
};

} // namespace flmagen
