// A generator's structural choices, which change its circuit but not its results.
#pragma once

#include "gen/blocks/adders.hpp"

#include <map>
#include <optional>

namespace flmagen {

/// The choices that the user has fixed, which no search may change.
struct Pins {
    std::optional<Adder> adder{};                 ///< For every adder that `options` leaves open.
    std::map<std::string, std::string> options{}; ///< Maps a choice's name to its option.
};

/// A generator asks for each choice by name. The requests are recorded, so that a search can try
/// the other options.
class Choices {
public:
    struct Choice {
        std::string name;
        std::vector<std::string> options;
        int taken = 0;
        bool pinned = false;
        bool is_adder = false;
    };

    /// `pace` is the default architecture, for every adder that is not set otherwise.
    explicit Choices(Adder pace = Adder::ripple, Pins pins = {})
        : pace_(pace), pins_(std::move(pins)) {}

    /// Returns the index of the option to take. Users name the option in --choose.
    int pick(const std::string& name, const std::vector<std::string>& options, int otherwise = 0);
    /// Like `pick`, for options that are named by their numbers.
    int choose(const std::string& name, int options, int otherwise = 0);
    Adder adder(const std::string& name);
    /// The architecture of an adder that is not searched: `kind`, unless the user has pinned all
    /// adders to another.
    [[nodiscard]] Adder adder_or(Adder kind) const { return pins_.adder.value_or(kind); }
    /// Fixes an adder's architecture and excludes it from the search. This is for adders that
    /// affect the cost of logic that the search cannot see. Users can still choose another kind.
    void settle_adder(const std::string& name, Adder kind);
    /// Whether to take the faster and larger of two forms.
    bool fast(const std::string& name);

    /// Declares a choice that the frame (the registers and control around this logic) makes from
    /// its own estimates. The search does not try it, and only a user can override it.
    void offer_to_frame(const std::string& name);
    /// The user's setting of a choice from `offer_to_frame`, if there is one.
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
