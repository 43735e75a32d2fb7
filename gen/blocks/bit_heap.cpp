#include "gen/blocks/bit_heap.hpp"

#include <map>

namespace flmagen {

void BitHeap::add(const Word& word, int shift) {
    for (int i = 0; i < width_of(word) && shift + i < std::ssize(columns_); ++i) {
        if (word[i] == high) constant_ += flma::power_of_two(shift + i);
        if (!word[i].is_constant()) columns_[shift + i].push_back({word[i], arrival_});
    }
}

void BitHeap::subtract(Signal bit, int column) {
    add({!bit}, column);
    constant_ -= flma::power_of_two(column);
}

void BitHeap::add_multiple(Signal bit, Integer factor) {
    for (int column = 0; factor != 0; ++column, factor >>= 1) {
        if (!flma::bit(factor, 0)) continue;
        const bool negative = flma::bit(factor, 1) && factor != 3;
        negative ? subtract(bit, column) : add({bit}, column);
        factor += negative ? 1 : -1;
    }
}

Word BitHeap::sum(Builder& b, Adder kind) const {
    // Relative delays. They only decide the order in which bits are added, so they have no unit.
    constexpr int sum_delay = 5;
    constexpr int carry_delay = 3;
    constexpr int half_sum_delay = 3;
    constexpr int half_carry_delay = 1;
    // For a ripple-carry adder, the same reduction continues until each column has one bit.
    const std::size_t rows = kind == Adder::ripple ? 1 : 2;
    // Without compressor trees the adders form a chain: the rows are treated as arriving one by
    // one, and each sum feeds the next adder.
    const bool chained = !b.techniques().has(Technique::compressor_trees);
    std::array<Word, 2> result;
    std::multimap<int, Signal> carried; // keyed by arrival time
    for (std::size_t column = 0; column < columns_.size(); ++column) {
        std::multimap<int, Signal> bits = std::exchange(carried, {});
        if (flma::bit(constant_, static_cast<int>(column))) bits.emplace(-1, high);
        for (int row = 0; const Bit bit : columns_[column])
            bits.emplace(chained ? carry_delay * row++ : sum_delay * bit.arrival, bit.signal);
        int time = 0;
        const auto earliest = [&] {
            if (bits.empty()) return low;
            time = bits.begin()->first;
            return bits.extract(bits.begin()).mapped();
        };
        while (bits.size() > rows) {
            const bool half = (bits.size() - rows) % 2 == 1;
            const Signal x = earliest();
            const Signal y = earliest();
            const auto [sum, carry] = b.full_adder(x, y, half ? low : earliest());
            bits.emplace(chained ? -1 : time + (half ? half_sum_delay : sum_delay), sum);
            if (carry != low)
                carried.emplace(time + (half ? half_carry_delay : carry_delay), carry);
        }
        for (Word& row : result) row.push_back(earliest());
    }
    return resized(flmagen::add(b, kind, result[0], result[1]), width_of(result[0]));
}

} // namespace flmagen
