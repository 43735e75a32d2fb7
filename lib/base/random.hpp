// Seeded random numbers that are the same with every standard library.
#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>
#include <random>
#include <vector>

namespace flmagen {

class Random {
public:
    /// Each stream of a seed is independent of the others.
    explicit Random(std::uint64_t seed, std::uint64_t stream = 0) : engine_(seeded(seed, stream)) {}

    std::uint64_t bits() { return engine_(); }
    /// Both ends are included.
    int between(int low, int high) { return low + static_cast<int>(bits() % (high - low + 1)); }
    bool one_in(int n) { return bits() % n == 0; }
    /// In (0, 1).
    double uniform() { return (static_cast<double>(bits() >> 12) + 0.5) * 0x1p-52; }
    double normal() {
        const double radius = std::sqrt(-2 * std::log(uniform()));
        return radius * std::cos(2 * std::numbers::pi * uniform());
    }

private:
    static std::mt19937_64 seeded(std::uint64_t seed, std::uint64_t stream) {
        std::seed_seq sequence{seed, seed >> 32, stream, stream >> 32};
        return std::mt19937_64(sequence);
    }

    std::mt19937_64 engine_;
};

/// A portable shuffle. The order that std::shuffle gives differs between standard libraries.
template <class T>
void shuffle(std::vector<T>& items, Random& random) {
    for (std::size_t size = items.size(); size > 1; --size)
        std::swap(items[size - 1], items[random.bits() % size]);
}

} // namespace flmagen
