// The parameters that name a float or log format.
#pragma once

#include "flma/format.hpp"
#include "gen/units/methods.hpp"
#include "gen/units/named_formats.hpp"

namespace flmagen {

/// --format, and --E and --F, which override it. Layout is that of a log word or of a float.
template <class Layout>
struct LayoutParameters {
    NamedValues<Layout> names; ///< The first is the default.
    std::optional<Layout> named{};
    std::optional<int> E{};
    std::optional<int> F{};

    void bind(FlagBinder& flags);
    Layout settle(Settings& settings) const;
};

struct FloatLayoutParameters {
    LayoutParameters<FloatLayout> layout{float_names()};
    FloatRules rules{};

    void bind(FlagBinder& flags);
    FloatLayout settle(Settings& settings) const;
};

inline Flag extended_flag() {
    return Flag::on_off("extended", "Skip the product's normalization, with one more step of exp");
}

/// Which of p() and q() a unit has.
struct Converters {
    bool exp = false;
    bool log = false;
};

/// A log format, with its converters.
struct LogParameters {
    explicit LogParameters(Converters converters = {}) : converters(converters) {}

    Converters converters;
    LayoutParameters<flma::Layout> layout{log_names()};
    MethodParameters method;
    std::optional<int> A;
    std::optional<int> alpha;
    std::optional<int> beta;
    flma::Wishes exp;
    flma::Wishes log;
    flma::TableWishes exp_tables;
    flma::TableWishes log_tables;

    /// What the unit asks of the format, beside its parameters.
    struct Use {
        Method method = Method::shift_add; ///< Never automatic.
        bool extended = false;
        bool has_linear_word = true; ///< Whether --A has any effect.
        int alpha = 1;               ///< These two apply where the user gives none.
        int beta = 1;
        bool derives = false;  ///< Whether even log32 and log64 derive their converters.
        bool in_lanes = false; ///< Whether there is a p() for each of several lanes.
    };

    /// `why_no_log` says why the unit has no q() after all, or returns nothing.
    void bind(FlagBinder& flags, const std::function<std::string()>& why_no_log = {});
    [[nodiscard]] int fraction_bits() const;
    /// Whether the user gave any parameter of p() or q() itself.
    [[nodiscard]] bool is_tuned() const;

    flma::Format settle(const Use& use, Settings& settings) const;
    /// For a unit whose q() gives words of another layout, or that has none: the format with p(),
    /// and the one with q().
    std::pair<flma::Format, std::optional<flma::Format>>
    settle_apart(const Use& use, std::optional<flma::Layout> result, Settings& settings) const;
    /// The unit that `make` gives for the method. With auto, each method gives a candidate.
    [[nodiscard]] Unit by_method(const std::function<Unit(Method)>& make) const;

private:
    [[nodiscard]] flma::Format format_of(flma::Layout word, const Use& use,
                                         Converters wanted) const;
};

} // namespace flmagen
