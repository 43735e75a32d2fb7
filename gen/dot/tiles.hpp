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
/// The bits of a magnitude in a tile.
inline constexpr int tile_bits = 31;
/// Those of any 16-bit word. A product of two such significands fits a tile.
inline constexpr int most_tiled_fraction_bits = 12;

/// An operand, or a product of two. Zero has an exponent far below all others.
template <class T>
struct Split {
    T exponent; ///< The field, or the sum of two.
    T sign;     ///< All ones if it is negative.
    T significand;
};
using Factor = Split<std::int32_t>;
using Tile = std::array<std::int32_t, tile_columns>;
using FactorTile = Split<Tile>;

/// Gives the same for a b as for b a.
class TileProduct {
public:
    virtual ~TileProduct() = default;

    /// There is none for an infinity or a NaN.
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
    int carry; ///< Into the exponent.
    std::int32_t significand;
};
/// The table has a term for each sum of two fractions.
std::unique_ptr<const TileProduct> log_tiles(flma::Layout layout,
                                             const std::vector<TabledTerm>& table);

/// The multiplier lacks `missing` columns. It makes up for them by rounding or by a constant, and
/// then drops so many more.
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
    int fraction_bits; ///< Of the sum.
    int lift;          ///< From a significand's last bit up to the sum's.
    int unit_exponent; ///< As RealProduct has it.
};
/// There is none without a product, or if a sum of `length` terms might not fit a tile.
std::unique_ptr<const TileSum> block_tiles(std::unique_ptr<const TileProduct> product,
                                           TiledBlock block, std::size_t length);

} // namespace flmagen
