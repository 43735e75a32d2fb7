// The scopes and signals that an activity file names.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace flmagen {

/// Parses a time such as "10ns" or "1.5 us".
std::optional<double> time_in_ps(std::string_view text);

struct SignalNames {
    static constexpr std::size_t max_bits = 1 << 25;
    static constexpr int max_depth = 256;
    static constexpr std::size_t max_dimensions = 4;

    struct Signal {
        std::string name; ///< Without its indices.
        /// The left and right bounds of each dimension, outermost first. For a single index the two
        /// are equal. The product of the dimensions' sizes is the width.
        std::vector<std::pair<int, int>> ranges;
        std::uint32_t width;
        std::uint32_t first_source; ///< The reader's number for its least significant bit.
    };
    struct Scope {
        std::string name;
        std::uint32_t parent = 0;
        int depth = 0;
        std::size_t line = 1;
        std::map<std::string, std::uint32_t> children{};
        std::vector<Signal> signals{};
    };

    std::uint32_t enter(std::uint32_t parent, std::string_view name, std::size_t line);
    /// The name may end in ranges and indices, and may be escaped.
    void add(std::uint32_t scope, std::string_view name, std::uint32_t width,
             std::uint32_t first_source, std::size_t line);
    [[nodiscard]] std::string path(std::uint32_t scope) const;

    std::string file;
    std::vector<Scope> scopes{Scope{}};
    std::size_t bits = 0;
    /// Whether this is a SAIF file from Verilator, which numbers each bus from its right end.
    bool by_verilator = false;
};

/// Takes the ranges and indices off the end of a name.
SignalNames::Signal parse_signal(std::string_view name);

} // namespace flmagen
