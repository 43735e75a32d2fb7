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
    return Flag::on_off(
        "extended",
        "Skip the product's normalization; exp takes one more step to cover the wider range");
}

/// Which converters a unit has: p(), from log to linear by exp, and q(), from linear to log.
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

    /// What the unit itself needs of the format, apart from the user's parameters.
    struct Use {
        Method method = Method::shift_add; ///< Never automatic.
        bool extended = false;
        bool has_linear_word = true; ///< Whether --A has any effect.
        int alpha = 1;               ///< The defaults of --alpha and --beta.
        int beta = 1;
        /// Whether log32 and log64 also derive their converters, instead of using the paper's.
        bool derives = false;
        bool in_lanes = false; ///< Whether there is a p() for each of several lanes.
    };

    /// `why_no_log` returns the reason why the other flags leave the unit without q(), or an empty
    /// string if it has q().
    void bind(FlagBinder& flags, const std::function<std::string()>& why_no_log = {});
    [[nodiscard]] int fraction_bits() const;
    /// Whether the user gave any parameter of p() or q() itself.
    [[nodiscard]] bool is_tuned() const;

    flma::Format settle(const Use& use, Settings& settings) const;
    /// Like `settle`, for a unit whose result has another log layout than its operands, or is not a
    /// log word. Returns the format for p(), and the one for q() if there is any.
    std::pair<flma::Format, std::optional<flma::Format>>
    settle_apart(const Use& use, std::optional<flma::Layout> result, Settings& settings) const;
    /// Calls `make` with the chosen method. With --method auto, each method gives a candidate.
    [[nodiscard]] Unit by_method(const std::function<Unit(Method)>& make) const;

private:
    [[nodiscard]] flma::Format format_of(flma::Layout word, const Use& use,
                                         Converters wanted) const;
};

} // namespace flmagen
