#include "gen/units/window_parameters.hpp"

#include "base/error.hpp"

namespace flmagen {
namespace {

constexpr int min_window_bits = 4;
constexpr int most_window_weight = 40000; ///< Beyond every product's exponent.

} // namespace

void WindowParameters::bind(FlagBinder& flags) {
    flags.bind({"acc-msb", "Weight of a fixed-point accumulator's sign bit, as a power of 2",
                "the whole range", -most_window_weight, most_window_weight},
               msb);
    flags.bind({"acc-lsb", "Weight of a fixed-point accumulator's lowest bit, as a power of 2",
                "the whole range", -most_window_weight, most_window_weight},
               lsb);
}

flma::Window WindowParameters::settle(flma::Window whole, Settings& settings,
                                      int max_window_bits) const {
    const flma::Window window{msb.value_or(whole.msb), lsb.value_or(whole.lsb)};
    if (window.bits() > max_window_bits && !msb && !lsb)
        throw InputError("this format's whole range takes {} bits, more than the limit of {}; name "
                         "a window with --acc-msb and --acc-lsb",
                         window.bits(), max_window_bits);
    if (window.bits() < min_window_bits || window.bits() > max_window_bits)
        throw InputError("--acc-msb {} and --acc-lsb {} must span from {} bits to the limit of {}",
                         window.msb, window.lsb, min_window_bits, max_window_bits);
    settings.insert(settings.end(), {{"acc-msb", window.msb}, {"acc-lsb", window.lsb}});
    return window;
}

} // namespace flmagen
