// Clocks, the timing of ports, and other constraints: what an SDC file can say.
#pragma once

#include "liberty/library.hpp"

#include <optional>

namespace flmagen {

/// Something that a constraint names.
struct TimingPoint {
    enum class Kind {
        clock,  ///< By its place among the constraints' clocks.
        input,  ///< By its place in simulated_bits.
        output, ///< By its place among the outputs' bits.
        cell,   ///< An instance, by its `origin`.
        pin,    ///< Of such an instance; the outputs are numbered after the inputs.
        net,    ///< Only of a netlist that is taken as it is.
        library_cell,
        library_pin,
    };
    /// The pins of a register that has yet to get its cell. They stand in for pin numbers.
    enum Role : std::uint32_t { clock_pin = 1 << 16, data_pin, forcing_pin, output_pin };

    Kind kind = Kind::clock;
    std::uint32_t index = 0;
    std::uint32_t pin = 0;
    const liberty::Cell* cell = nullptr; ///< Of the last two kinds.

    bool operator==(const TimingPoint&) const = default;
};

/// A flag, a value, or a flag with its value. The value is plain text or objects.
struct SdcArgument {
    std::string flag{};
    std::string text{}; ///< Numbers are in the library's units.
    std::vector<TimingPoint> objects{};
};

/// A command that OpenSTA is to time by, with its variables, patterns and queries resolved.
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

/// Its times are in cycles of the main clock, so that one period scales them all.
struct Clock {
    /// What set its frequency.
    enum class Pace { usual, freq, flag, sdc, recorded, fastest };

    std::string name;
    /// The inputs, or macros' outputs, that run at its pace, by their places in simulated_bits.
    std::vector<std::uint32_t> inputs{};
    Pace pace = Pace::usual;
    double period = 1;
    double rise = 0;
    double fall = 0.5;
    /// Where timing starts it, if not at `inputs`. A clock with neither is virtual.
    std::vector<TimingPoint> pins{};
    /// The flags of create_generated_clock, for a clock that follows another.
    std::vector<SdcArgument> derivation{};
};

/// What an SDC file gives replaces that much of the flip-flop that stands on every port.
struct PortTiming {
    liberty::ByEdge<std::optional<double>> delay_ps{};
    bool from_falling_edge = false;
    /// Whether set_max_delay bounds its paths, which then get no delay of the flip-flop's.
    bool has_path_limit = false;
    liberty::ByEdge<std::optional<double>> load_ff{};
    /// Of an input, or with a `driver` of that cell's input.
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
