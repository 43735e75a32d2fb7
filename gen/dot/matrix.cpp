// Elements are computed by the vectorized loops of tiles.cpp if the accumulator supports them. The
// unit's own model computes the rest, including those whose vectors hold an infinity or a NaN.
#include "gen/dot/matrix.hpp"

namespace flmagen {
namespace {

/// The number of terms in one call of the model, small enough to stay in the second-level cache.
constexpr std::size_t terms_per_batch = 1 << 13;

/// The vectors of one matrix. `stride` is the distance between the results of consecutive vectors.
struct Side {
    const Rows& words;
    std::size_t vectors;
    std::size_t stride;
    std::vector<bool> tiled = std::vector<bool>(vectors);
};

/// Calls `take` with the index and the fields of each word. Returns false on meeting an infinity or
/// a NaN.
template <class Take>
bool split_vector(const TileProduct& product, const Side& side, std::size_t vector,
                  std::size_t length, const Take& take) {
    for (std::size_t k = 0; k < length; ++k) {
        const std::optional<Factor> factor = product.factor(side.words[vector * length + k][0]);
        if (!factor) return false;
        take(k, *factor);
    }
    return true;
}

void fill_by_tiles(const DotParts& parts, const TileSum& tiles, Side& rows, Side& columns,
                   std::size_t length, Rows& results) {
    std::vector<Factor> factors(rows.vectors * length);
    for (std::size_t row = 0; row < rows.vectors; ++row)
        rows.tiled[row] =
            split_vector(tiles.product(), rows, row, length,
                         [&](std::size_t k, Factor factor) { factors[row * length + k] = factor; });
    std::vector<FactorTile> tile(length);
    for (std::size_t first = 0; first < columns.vectors; first += tile_columns) {
        const std::size_t count = std::min(tile_columns, columns.vectors - first);
        for (std::size_t i = 0; i < count; ++i)
            columns.tiled[first + i] = split_vector(tiles.product(), columns, first + i, length,
                                                    [&](std::size_t k, Factor factor) {
                                                        tile[k].exponent[i] = factor.exponent;
                                                        tile[k].sign[i] = factor.sign;
                                                        tile[k].significand[i] = factor.significand;
                                                    });
        for (std::size_t row = 0; row < rows.vectors; ++row) {
            if (!rows.tiled[row]) continue;
            const Rows found = parts.results_of(
                tiles.sums(std::span(factors).subspan(row * length, length), tile, count));
            for (std::size_t i = 0; i < count; ++i)
                std::ranges::copy(
                    found[i], results[row * rows.stride + (first + i) * columns.stride].begin());
        }
    }
}

void fill_by_model(const DotParts& parts, const Side& left, const Side& right, std::size_t length,
                   Rows& results) {
    const int bits = parts.product->operand()->bits();
    std::vector<std::size_t> elements;
    const auto flush = [&] {
        Rows operands(2 * static_cast<std::size_t>(bits), elements.size() * length);
        std::size_t term = 0;
        for (const std::size_t element : elements) {
            const std::size_t a = element / right.vectors * length;
            const std::size_t b = element % right.vectors * length;
            for (std::size_t k = 0; k < length; ++k, ++term) {
                copy_field(left.words[a + k], 0, operands[term], 0, bits);
                copy_field(right.words[b + k], 0, operands[term], bits, bits);
            }
        }
        const Rows found = parts.results_of(operands, length);
        for (std::size_t i = 0; i < elements.size(); ++i)
            std::ranges::copy(found[i], results[elements[i]].begin());
        elements.clear();
    };
    for (std::size_t row = 0; row < left.vectors; ++row)
        for (std::size_t column = 0; column < right.vectors; ++column) {
            if (left.tiled[row] && right.tiled[column]) continue;
            elements.push_back(row * right.vectors + column);
            if (elements.size() * length >= terms_per_batch) flush();
        }
    flush();
}

} // namespace

Rows matrix_product(const DotParts& parts, const Rows& left, const Rows& right,
                    std::size_t length) {
    Side columns{right, right.size() / length, 1};
    Side rows{left, left.size() / length, columns.vectors};
    Rows results(parts.result_bits(), rows.vectors * columns.vectors);
    if (const auto tiles = parts.accumulator->in_tiles(length)) {
        // The side with more vectors fills the tiles better.
        const bool transposed = columns.vectors < std::min(rows.vectors, tile_columns);
        fill_by_tiles(parts, *tiles, transposed ? columns : rows, transposed ? rows : columns,
                      length, results);
    }
    fill_by_model(parts, rows, columns, length, results);
    return results;
}

} // namespace flmagen
