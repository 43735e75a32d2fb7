// The parameters that name a float or log format.
#pragma once

#include "flma/format.hpp"
#include "gen/units/methods.hpp"

namespace flmagen {

/// --format, and --E and --F, which override it.
struct LayoutParameters {
    NamedValues<flma::Layout> names; ///< The first is the default.
    std::optional<flma::Layout> named{};
    std::optional<int> E{};
    std::optional<int> F{};

    static LayoutParameters of_logs();
    static LayoutParameters of_floats();

    void bind(FlagBinder& flags);
    flma::Layout settle(Settings& settings) const;
};

/// Which of p() and q() a unit has.
struct Converters {
    bool exp = false;
    bool log = false;
};

/// A log format, with its converters.
struct LogParameters {
    explicit LogParameters(Converters converters = {}) : converters(converters) {}

    Converters converters;
    LayoutParameters layout = LayoutParameters::of_logs();
    MethodParameters method;
    std::optional<int> A;
    int alpha = 1;
    int beta = 1;
    flma::Wishes exp;
    flma::Wishes log;
    flma::TableWishes exp_tables;
    flma::TableWishes log_tables;

    /// What the unit asks of the format, beside its parameters.
    struct Use {
        Method method = Method::shift_add; ///< Never automatic.
        bool extended = false;
        bool has_linear_word = true; ///< Whether --A has any effect.
    };

    void bind(FlagBinder& flags);
    flma::Format settle(const Use& use, Settings& settings) const;
    /// The unit that `make` gives for the method. With auto, each method gives a candidate.
    [[nodiscard]] Unit by_method(const std::function<Unit(Method)>& make) const;
};

} // namespace flmagen
