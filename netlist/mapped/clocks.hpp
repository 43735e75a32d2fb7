// Clocks, the timing of ports, and other constraints: what an SDC file can say.
#pragma once

#include "liberty/library.hpp"

#include <optional>

namespace flmagen {

/// An object that a constraint names. Its kind says what `index` means.
struct TimingPoint {
    enum class Kind {
        clock,  ///< An index in Constraints::clocks.
        input,  ///< An index in simulated_bits.
        output, ///< An index among the output ports' bits.
        cell,   ///< An instance's `origin`.
        pin,    ///< Likewise. `pin` numbers the instance's inputs first, and then its outputs.
        net,    ///< A NetId. It is used only for a netlist that is not mapped again.
        library_cell,
        library_pin,
    };
    /// Stand-ins for the pin numbers of a register that is not yet mapped to a cell. `forcing_pin`
    /// is an asynchronous set or clear.
    enum Role : std::uint32_t { clock_pin = 1 << 16, data_pin, forcing_pin, output_pin };

    Kind kind = Kind::clock;
    std::uint32_t index = 0;
    std::uint32_t pin = 0;
    const liberty::Cell* cell = nullptr; ///< Set for `library_cell` and `library_pin`.

    bool operator==(const TimingPoint&) const = default;
};

/// A flag, a value, or a flag with its value. The value is plain text or objects.
struct SdcArgument {
    std::string flag{};
    std::string text{}; ///< Numbers are in the library's units.
    std::vector<TimingPoint> objects{};
};

/// An SDC command to pass to OpenSTA, with its variables, patterns and queries resolved.
struct SdcCommand {
    std::string name;
    std::vector<SdcArgument> arguments{};

    /// The last argument with this flag; null if there is none.
    [[nodiscard]] const SdcArgument* find(std::string_view flag) const {
        for (auto argument = arguments.rbegin(); argument != arguments.rend(); ++argument)
            if (argument->flag == flag) return &*argument;
        return nullptr;
    }
    [[nodiscard]] bool has(std::string_view flag) const { return find(flag) != nullptr; }
};

/// A clock. Its times are in cycles of the main clock, so that one period scales all clocks.
struct Clock {
    /// What set its frequency: the default, --freq, --clock, an SDC file, recorded activity, or the
    /// search for the fastest clock that is met.
    enum class Pace { usual, freq, flag, sdc, recorded, fastest };

    std::string name;
    /// The inputs, or macros' outputs, that carry this clock, as indices in simulated_bits.
    std::vector<std::uint32_t> inputs{};
    Pace pace = Pace::usual;
    double period = 1;
    double rise = 0;
    double fall = 0.5;
    /// The pins at which timing analysis defines the clock, if not at `inputs`. A clock with
    /// neither is virtual.
    std::vector<TimingPoint> pins{};
    /// The flags of create_generated_clock, for a clock that is derived from another.
    std::vector<SdcArgument> derivation{};
};

/// A port's timing from an SDC file. By default every port is timed as if a flip-flop drove it or
/// read it; each value given here overrides that part of the default.
struct PortTiming {
    liberty::ByEdge<std::optional<double>> delay_ps{};
    bool from_falling_edge = false;
    /// Whether set_max_delay bounds the port's paths. The flip-flop's delay is then not added.
    bool has_path_limit = false;
    liberty::ByEdge<std::optional<double>> load_ff{};
    /// The slew of an input port or, if there is a `driver`, the slew at that cell's input.
    liberty::ByEdge<std::optional<double>> slew_ps{};
    const liberty::Cell* driver = nullptr;
    int driver_output = 0;
    std::optional<int> driver_input{};
};

/// A port or a pin that case analysis holds at a level.
struct HeldPoint {
    TimingPoint point;
    bool level = false;
};

} // namespace flmagen
