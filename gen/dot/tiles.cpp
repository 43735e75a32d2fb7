// So that the compiler can vectorize them, the loops over a tile have a fixed length and no
// branches, and their arrays do not overlap.
#include "gen/dot/tiles.hpp"

#include "netlist/sim/simd.hpp"

namespace flmagen {
namespace {

/// The exponent of zero. It lies so far below any real exponent that alignment shifts the whole
/// term out.
constexpr std::int32_t zero_exponent = -(1 << 20);

std::optional<Factor> factor_of(flma::Class kind, bool negative, int exponent,
                                std::int64_t significand) {
    if (kind > flma::Class::finite) return std::nullopt;
    if (kind == flma::Class::zero) return Factor{zero_exponent, 0, 0};
    return Factor{exponent, -int{negative}, static_cast<std::int32_t>(significand)};
}

/// An entry of the table is a significand, with the carry in its top bit.
FLMAGEN_SIMD_CLONES void multiply_logs(const std::uint32_t* __restrict table, Factor left,
                                       const FactorTile& __restrict right,
                                       FactorTile& __restrict terms) {
    std::array<std::uint32_t, tile_columns> entries; // NOLINT: the next loop fills it
    table += left.significand;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < tile_columns; ++i) entries[i] = table[right.significand[i]];
    for (std::size_t i = 0; i < tile_columns; ++i) {
        terms.exponent[i] =
            left.exponent + right.exponent[i] + static_cast<std::int32_t>(entries[i] >> tile_bits);
        terms.sign[i] = left.sign ^ right.sign[i];
        terms.significand[i] = static_cast<std::int32_t>(entries[i] & INT32_MAX);
    }
}

class LogTiles final : public TileProduct {
public:
    LogTiles(flma::Layout layout, const std::vector<TabledTerm>& table) : layout_(layout) {
        for (const TabledTerm& term : table)
            table_.push_back(static_cast<std::uint32_t>(term.carry) << tile_bits |
                             term.significand);
    }

    [[nodiscard]] std::optional<Factor> factor(std::uint64_t word) const override {
        const auto x = flma::unpack(layout_, static_cast<std::int64_t>(word));
        return factor_of(x.kind, x.negative, x.exponent, x.fraction);
    }
    void multiply(Factor left, const FactorTile& right, FactorTile& terms) const override {
        multiply_logs(table_.data(), left, right, terms);
    }

private:
    flma::Layout layout_;
    std::vector<std::uint32_t> table_;
};

FLMAGEN_SIMD_CLONES void multiply_floats(TiledMultiplier shape, Factor left,
                                         const FactorTile& __restrict right,
                                         FactorTile& __restrict terms) {
    for (std::size_t i = 0; i < tile_columns; ++i) {
        terms.exponent[i] = left.exponent + right.exponent[i];
        terms.sign[i] = left.sign ^ right.sign[i];
        terms.significand[i] =
            shape.constant + right.significand[i] * (left.significand >> shape.missing);
    }
    // Each set low bit of the left significand adds its truncated partial product.
    for (unsigned rows = flma::low_bits(left.significand, shape.missing); rows != 0;
         rows &= rows - 1) {
        const int shift = shape.missing - std::countr_zero(rows);
        const std::int32_t half = int{shape.rounds} << (shift - 1);
        for (std::size_t i = 0; i < tile_columns; ++i)
            terms.significand[i] += (right.significand[i] + half) >> shift;
    }
    if (shape.dropped == 0) return;
    for (std::int32_t& significand : terms.significand) significand >>= shape.dropped;
}

class FloatTiles final : public TileProduct {
public:
    FloatTiles(FloatLayout layout, TiledMultiplier multiplier)
        : layout_(layout), multiplier_(multiplier) {}

    [[nodiscard]] std::optional<Factor> factor(std::uint64_t word) const override {
        const auto x = layout_.decode(static_cast<std::int64_t>(word));
        return factor_of(x.kind, x.negative, x.exponent + layout_.bias() + layout_.F, x.magnitude);
    }
    void multiply(Factor left, const FactorTile& right, FactorTile& terms) const override {
        multiply_floats(multiplier_, left, right, terms);
    }

private:
    FloatLayout layout_;
    TiledMultiplier multiplier_;
};

struct RunningSums {
    Tile scale{};
    Tile steps{};
    Tile wrapped{}; ///< All ones after an overflow.
};

/// Adds the terms of one cycle. A sum from `-most - 1` to `most` fits the accumulator.
FLMAGEN_SIMD_CLONES void add_cycle(const FactorTile* __restrict terms, std::size_t lanes, int lift,
                                   std::int32_t most, RunningSums& __restrict sums) {
    // With one bit more than the sum has, adding 1 rounds halves away from zero.
    const int up = std::max(0, lift + 1);
    const int down = std::max(0, -lift - 1);
    Tile scale = sums.scale;
    for (std::size_t lane = 0; lane < lanes; ++lane)
        for (std::size_t i = 0; i < tile_columns; ++i)
            scale[i] = std::max(+scale[i], +terms[lane].exponent[i]);
    for (std::size_t i = 0; i < tile_columns; ++i) {
        sums.steps[i] >>= std::min(scale[i] - sums.scale[i], +tile_bits);
        sums.scale[i] = scale[i];
    }
    for (std::size_t lane = 0; lane < lanes; ++lane)
        for (std::size_t i = 0; i < tile_columns; ++i) {
            const FactorTile& term = terms[lane];
            const int distance = std::min(scale[i] - term.exponent[i] + down, +tile_bits);
            const std::int32_t magnitude = ((term.significand[i] << up >> distance) + 1) >> 1;
            sums.steps[i] += (magnitude ^ term.sign[i]) - term.sign[i];
        }
    for (std::size_t i = 0; i < tile_columns; ++i) {
        sums.wrapped[i] |= -int{(sums.steps[i] ^ (sums.steps[i] >> tile_bits)) > most};
        sums.steps[i] &= ~sums.wrapped[i];
    }
}

class BlockTiles final : public TileSum {
public:
    BlockTiles(std::unique_ptr<const TileProduct> product, TiledBlock block)
        : TileSum(std::move(product)), block_(block) {}

    [[nodiscard]] ExactRows sums(std::span<const Factor> row, std::span<const FactorTile> columns,
                                 std::size_t count) const override {
        const int bits = std::min(block_.sum_bits - 1, tile_bits);
        const auto most = static_cast<std::int32_t>(flma::power_of_two<std::int64_t>(bits) - 1);
        std::vector<FactorTile> terms(block_.lanes);
        RunningSums running;
        for (std::size_t start = 0; start < row.size(); start += terms.size()) {
            const std::size_t lanes = std::min(terms.size(), row.size() - start);
            for (std::size_t lane = 0; lane < lanes; ++lane)
                product().multiply(row[start + lane], columns[start + lane], terms[lane]);
            add_cycle(terms.data(), lanes, block_.lift, most, running);
        }
        ExactRows sums(bits + 1, count);
        for (std::size_t i = 0; i < count; ++i)
            if (running.wrapped[i] != 0)
                sums.set_overflow(i);
            else
                sums.set(i, exact_of<std::int64_t>(running.steps[i], running.scale[i] +
                                                                         block_.unit_exponent -
                                                                         block_.lift));
        return sums;
    }

private:
    TiledBlock block_;
};

} // namespace

std::unique_ptr<const TileProduct> log_tiles(flma::Layout layout,
                                             const std::vector<TabledTerm>& table) {
    return std::make_unique<const LogTiles>(layout, table);
}

std::unique_ptr<const TileProduct> float_tiles(FloatLayout layout, TiledMultiplier multiplier) {
    return std::make_unique<const FloatTiles>(layout, multiplier);
}

std::unique_ptr<const TileSum> block_tiles(std::unique_ptr<const TileProduct> product,
                                           TiledBlock block, std::size_t length) {
    // A term is at most 4. The sum is bounded both by the total of all terms, and by a full
    // accumulator plus the terms of one more cycle.
    const double term = std::ldexp(4, block.fraction_bits);
    const double largest = std::min(term * static_cast<double>(std::max<std::size_t>(length, 2)),
                                    std::ldexp(1, block.sum_bits - 1) + term * block.lanes);
    if (!product || largest >= INT32_MAX) return nullptr;
    return std::make_unique<const BlockTiles>(std::move(product), block);
}

} // namespace flmagen
