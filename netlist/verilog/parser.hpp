// The modules of a structural Verilog file, with every connection resolved to bits.
#pragma once

#include "base/error.hpp"

#include <cstdint>
#include <exception>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace flmagen::verilog {

inline constexpr std::size_t max_file_bytes = std::size_t{2} << 30;
inline constexpr int max_nesting = 256;
inline constexpr std::size_t max_width = 1 << 20;
/// The limit on the bits in the files' declarations and connections, and in the flattened design.
inline constexpr std::size_t max_bits = 1 << 25;

/// Bit numbers local to one module, least significant first. The numbers 0 and 1 are the constants
/// 0 and 1.
using Bits = std::vector<std::uint32_t>;
inline constexpr std::uint32_t floating = 2; ///< x or z
inline constexpr std::uint32_t first_bit = 3;

enum class Direction { none, input, output, inout };

struct Wire {
    std::string_view name;
    std::uint32_t first = 0;
    bool is_bus = false;
    int left = 0;
    int right = 0;
    Direction direction = Direction::none;
    std::size_t line = 0;

    [[nodiscard]] std::uint32_t width() const {
        return static_cast<std::uint32_t>(std::abs(left - right)) + 1;
    }
};

struct Connection {
    std::string_view port; ///< Empty for a connection by position.
    Bits bits;
};

struct Child {
    std::string_view type;
    std::string_view name;
    std::vector<Connection> connections;
    std::size_t line = 0;
    bool is_array = false;
    int left = 0; ///< An array's range.
    int right = 0;
};

struct Assignment {
    Bits to;
    Bits from;
    std::size_t line = 0;
};

/// Its names are views into the file's text, which must outlive it.
struct Module {
    std::size_t line = 0;
    std::uint32_t bits = first_bit;
    std::vector<Wire> wires;
    std::vector<std::size_t> ports; ///< Indices of wires.
    std::vector<Assignment> assignments;
    std::vector<Child> children;
    std::vector<std::pair<std::uint32_t, bool>> initial; ///< The bits that have an `init`.
};

/// Thrown for Verilog that has parameters, generate blocks, arrays of wires or expressions as
/// indices. It may still be structural, but only a full front end can tell.
struct NeedsElaboration : InputError {
    explicit NeedsElaboration(const InputError& cause) : InputError(cause) {}
};

using Modules = std::map<std::string_view, Module>;

/// A module that is only skimmed: either a library cell's model, or a module that cannot be parsed
/// as structural Verilog.
struct Model {
    std::vector<std::string_view> pins; ///< In order.
    /// Every identifier in its body, which includes all that it may instantiate.
    std::set<std::string_view> words;
    std::exception_ptr fault; ///< Why it cannot be parsed; null for a cell's model.
};

struct Parsed {
    Modules modules;
    std::map<std::string_view, Model> models;
    std::size_t bits = 0;
};

/// Adds a file's modules, whose lines are numbered on after `lines_before`. The text must have been
/// preprocessed.
void parse(std::string_view text, const std::string& file, std::size_t lines_before,
           const std::function<bool(std::string_view)>& is_cell, Parsed& parsed);

} // namespace flmagen::verilog
