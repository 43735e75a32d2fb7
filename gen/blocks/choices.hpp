// The structural choices of a generator, which leave its results alone.
#pragma once

#include "gen/blocks/adders.hpp"

#include <map>

namespace flmagen {

/// A generator asks by name. What it asks is recorded, so that a search can try the other answers.
class Choices {
public:
    struct Choice {
        std::string name;
        int options;
        int taken;
    };

    /// `pace` is the answer for every adder that has no other.
    explicit Choices(Adder pace = Adder::ripple) : pace_(pace) {}

    int choose(const std::string& name, int options, int otherwise = 0);
    Adder adder(const std::string& name) {
        return static_cast<Adder>(choose(name, adder_kinds, static_cast<int>(pace_)));
    }
    /// Whether to take the faster and larger of two forms.
    bool fast(const std::string& name) {
        return choose(name, 2, pace_ >= Adder::sparse_prefix ? 1 : 0) != 0;
    }

    void set(const std::string& name, int option);
    [[nodiscard]] const std::vector<Choice>& asked() const { return asked_; }

private:
    Adder pace_;

    std::vector<Choice> asked_;
};

} // namespace flmagen
