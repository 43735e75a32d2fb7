// A matrix product's inner loops for narrow words: one row against a tile of columns at once, on
// 32-bit integers, so that the compiler uses vector instructions. They take no infinity or NaN.
#pragma once

#include "gen/dot/exact_rows.hpp"
#include "gen/formats/float_format.hpp"

#include <array>
#include <memory>
#include <optional>

namespace flmagen {

/// Enough that a call costs little beside its loop, and few enough that the terms of 64 lanes stay
/// near the first-level cache.
inline constexpr std::size_t tile_columns = 64;
/// The bits of a magnitude that fit a tile's signed 32-bit element.
inline constexpr int tile_bits = 31;
/// Enough fraction bits for any 16-bit format. A product of two such significands fits a tile's
/// element.
inline constexpr int most_tiled_fraction_bits = 12;

/// An operand, or a product of two. Zero has an exponent far below all others.
template <class T>
struct Split {
    T exponent; ///< The exponent field, or the sum of two in a product.
    T sign;     ///< All ones if it is negative.
    T significand;
};
using Factor = Split<std::int32_t>;
using Tile = std::array<std::int32_t, tile_columns>;
using FactorTile = Split<Tile>;

/// Multiplies one operand by a tile of others. It must be commutative, since the matrices may be
/// swapped.
class TileProduct {
public:
    virtual ~TileProduct() = default;

    /// Splits a word into its fields. It returns nothing for an infinity or a NaN.
    [[nodiscard]] virtual std::optional<Factor> factor(std::uint64_t word) const = 0;
    virtual void multiply(Factor left, const FactorTile& right, FactorTile& terms) const = 0;
};

class TileSum {
public:
    explicit TileSum(std::unique_ptr<const TileProduct> product) : product_(std::move(product)) {}
    virtual ~TileSum() = default;

    [[nodiscard]] const TileProduct& product() const { return *product_; }
    /// The inner products of the row with the tile's first `count` columns.
    [[nodiscard]] virtual ExactRows sums(std::span<const Factor> row,
                                         std::span<const FactorTile> columns,
                                         std::size_t count) const = 0;

private:
    std::unique_ptr<const TileProduct> product_;
};

struct TabledTerm {
    int carry; ///< The carry into the exponent.
    std::int32_t significand;
};
/// Multiplies log words by look-up. The table has an entry for each sum of two fractions.
std::unique_ptr<const TileProduct> log_tiles(flma::Layout layout,
                                             const std::vector<TabledTerm>& table);

/// A truncated multiplier without its `missing` low columns. It compensates by rounding or by
/// adding `constant`, and then drops `dropped` more low bits of the product.
struct TiledMultiplier {
    int missing;
    bool rounds;
    std::int32_t constant;
    int dropped;
};
std::unique_ptr<const TileProduct> float_tiles(FloatLayout layout, TiledMultiplier multiplier);

struct TiledBlock {
    int lanes;
    int sum_bits;
    int fraction_bits; ///< The fraction bits of the sum.
    int lift;          ///< The left shift that aligns a significand's LSB with the sum's.
    int unit_exponent; ///< See RealProduct::unit_exponent.
};
/// Returns null if `product` is null, or if a sum of `length` terms might not fit 32 bits.
std::unique_ptr<const TileSum> block_tiles(std::unique_ptr<const TileProduct> product,
                                           TiledBlock block, std::size_t length);

} // namespace flmagen
