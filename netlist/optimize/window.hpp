// A window for resubstitution: the logic around a gate, with each net's complete truth table in
// terms of a few leaf nets.
#pragma once

#include "netlist/optimize/editor.hpp"

#include <array>

namespace flmagen::optimize {

inline constexpr int window_leaves = 10;

/// A truth table: bit i is the net's value when the leaves are the bits of i.
struct WideTruth {
    std::array<std::uint64_t, (1 << window_leaves) / 64> words{};

    template <class Operation>
    [[nodiscard]] WideTruth with(const WideTruth& other, Operation operation) const {
        WideTruth result;
        for (std::size_t i = 0; i < words.size(); ++i)
            result.words[i] = operation(words[i], other.words[i]);
        return result;
    }
    WideTruth operator&(const WideTruth& other) const { return with(other, std::bit_and()); }
    WideTruth operator|(const WideTruth& other) const { return with(other, std::bit_or()); }
    WideTruth operator^(const WideTruth& other) const { return with(other, std::bit_xor()); }
    WideTruth operator~() const {
        return with(*this, [](std::uint64_t word, std::uint64_t) { return ~word; });
    }
    bool operator==(const WideTruth&) const = default;
    [[nodiscard]] bool any() const { return *this != WideTruth{}; }
    [[nodiscard]] bool at(std::size_t row) const { return (words[row / 64] >> row % 64 & 1) != 0; }
};

/// A function that a new driver of the gate's output may read.
struct Divisor {
    WideTruth truth;
    /// A net that carries it, and one that carries its inverse, if there is one.
    NetId net;
    std::optional<NetId> inverse{};
};

struct Window {
    WideTruth target;
    /// Sorted with the nearest to the gate first. None depends on the gate's output, and no two are
    /// equal or each other's inverse.
    std::vector<Divisor> divisors;
};

/// The cell must be logic, with one output.
Window window_round(const Editor& editor, CellId cell);

} // namespace flmagen::optimize
