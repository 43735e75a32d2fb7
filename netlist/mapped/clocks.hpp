// Clocks, the timing of ports, and the paths that are exceptions: what an SDC file can say.
#pragma once

#include "liberty/library.hpp"

#include <optional>

namespace flmagen {

/// Something that a constraint names.
struct TimingPoint {
    enum class Kind {
        clock,  ///< By its place among the constraints' clocks.
        input,  ///< By its place in driven_bits.
        output, ///< By its place among the outputs' bits.
        stored, ///< A register, by its RegisterId.
        cell,   ///< An instance. This and the next hold only for a netlist that is taken as it is.
        pin,    ///< Of an instance; the outputs are numbered after the inputs.
        net,
    };

    Kind kind = Kind::clock;
    std::uint32_t index = 0;
    std::uint32_t pin = 0;

    bool operator==(const TimingPoint&) const = default;
};

/// Its times are in cycles of the main clock, so that one period scales them all.
struct Clock {
    /// What set its frequency.
    enum class Pace { usual, freq, flag, sdc, recorded, fastest };

    std::string name;
    std::optional<TimingPoint> source{}; ///< None for a virtual clock.
    Pace pace = Pace::usual;
    double period = 1;
    double rise = 0;
    double fall = 0.5;
    double uncertainty_ps = 0;
};

/// What is given replaces that much of the flip-flop that stands on every port.
struct PortTiming {
    liberty::ByEdge<std::optional<double>> delay_ps{};
    std::optional<std::uint32_t> clock{}; ///< That the delay counts from; else the main one.
    bool from_falling_edge = false;
    liberty::ByEdge<std::optional<double>> load_ff{};
    /// Of an input, or with a `driver` of that cell's input.
    liberty::ByEdge<std::optional<double>> slew_ps{};
    const liberty::Cell* driver = nullptr;
    int driver_output = 0;
    std::optional<int> driver_input{};
};

struct PathException {
    int cycles = 0; ///< 0 for a false path.
    bool of_launching_clock = false;
    std::vector<TimingPoint> from{};
    std::vector<std::vector<TimingPoint>> through{};
    std::vector<TimingPoint> to{};
};

} // namespace flmagen
