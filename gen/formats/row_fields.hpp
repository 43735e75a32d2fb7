// Reads and writes the fields of a row of bits, as any of flma's three integer types.
#pragma once

#include "flma/integer.hpp"

#include <span>

namespace flmagen {

/// The 64 bits from an offset on. Those past the row's end are zero.
inline std::uint64_t limb_at(std::span<const std::uint64_t> row, std::size_t offset) {
    const std::size_t at = offset / 64;
    const std::uint64_t low = at < row.size() ? row[at] >> offset % 64 : 0;
    return offset % 64 == 0 || at + 1 >= row.size() ? low : low | row[at + 1] << (64 - offset % 64);
}

inline void or_limb_at(std::span<std::uint64_t> row, std::size_t offset, std::uint64_t limb) {
    const std::size_t at = offset / 64;
    if (at < row.size()) row[at] |= limb << offset % 64;
    if (offset % 64 != 0 && at + 1 < row.size()) row[at + 1] |= limb >> (64 - offset % 64);
}

/// The destination field must be zero beforehand.
inline void copy_field(std::span<const std::uint64_t> from, std::size_t from_offset,
                       std::span<std::uint64_t> to, std::size_t to_offset, int width) {
    for (int done = 0; done < width; done += 64) {
        const std::uint64_t limb = limb_at(from, from_offset + done);
        or_limb_at(to, to_offset + done,
                   width - done >= 64 ? limb : flma::low_bits(limb, width - done));
    }
}

/// The field must fit T as a positive number.
template <class T>
T read_field(std::span<const std::uint64_t> row, std::size_t offset, int width) {
    const auto limb = [&](int first) {
        const std::uint64_t bits = limb_at(row, offset + first);
        return width - first >= 64 ? bits : bits & ((std::uint64_t{1} << (width - first)) - 1);
    };
    if constexpr (flma::is_machine_integer<T>) {
        if constexpr (sizeof(T) > 8)
            if (width > 64) return static_cast<T>(limb(64)) << 64 | limb(0);
        return static_cast<T>(limb(0));
    } else {
        T value;
        const int count = flma::divided_up(width, 64);
        mp_limb_t* limbs = mpz_limbs_write(value.get_mpz_t(), std::max(count, 1));
        for (int i = 0; i < count; ++i) limbs[i] = limb(64 * i);
        mpz_limbs_finish(value.get_mpz_t(), count);
        return value;
    }
}

/// The field must be zero before, and the value must fit it.
template <class T>
void write_field(std::span<std::uint64_t> row, std::size_t offset, const T& value) {
    if constexpr (flma::is_machine_integer<T>) {
        or_limb_at(row, offset, static_cast<std::uint64_t>(value));
        if constexpr (sizeof(T) > 8)
            or_limb_at(row, offset + 64, static_cast<std::uint64_t>(value >> 64));
    } else {
        for (std::size_t i = 0; i < mpz_size(value.get_mpz_t()); ++i)
            or_limb_at(row, offset + 64 * i,
                       mpz_getlimbn(value.get_mpz_t(), static_cast<mp_size_t>(i)));
    }
}

} // namespace flmagen
