// What simulators read and write: a row of bits for each cycle.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace flmagen {

class Rows {
public:
    Rows() = default;
    Rows(std::size_t width, std::size_t count)
        : width_(width), stride_(width == 0 ? 1 : (width + 63) / 64), words_(stride_ * count) {}

    [[nodiscard]] std::size_t width() const { return width_; }
    [[nodiscard]] std::size_t stride() const { return stride_; }
    [[nodiscard]] std::size_t size() const { return words_.size() / stride_; }
    /// New rows are zero.
    void resize(std::size_t count) { words_.resize(stride_ * count); }
    void append(std::span<const std::uint64_t> row) {
        words_.insert(words_.end(), row.begin(), row.end());
    }

    /// The words of all rows, one row after another.
    std::span<std::uint64_t> words() { return words_; }
    [[nodiscard]] std::span<const std::uint64_t> words() const { return words_; }
    std::span<std::uint64_t> operator[](std::size_t row) {
        return {&words_[row * stride_], stride_};
    }
    std::span<const std::uint64_t> operator[](std::size_t row) const {
        return {&words_[row * stride_], stride_};
    }
    [[nodiscard]] bool get(std::size_t row, std::size_t bit) const {
        return (words_[row * stride_ + bit / 64] >> bit % 64 & 1) != 0;
    }
    void set(std::size_t row, std::size_t bit, bool value) {
        std::uint64_t& word = words_[row * stride_ + bit / 64];
        word = (word & ~(std::uint64_t{1} << bit % 64)) | std::uint64_t{value} << bit % 64;
    }
    bool operator==(const Rows&) const = default;

private:
    std::size_t width_ = 0;
    std::size_t stride_ = 1;
    std::vector<std::uint64_t> words_;
};

/// A run of consecutive cycles. The inputs change just after a rising edge of the clock, and the
/// outputs are read just before the next.
struct Trace {
    Rows inputs;
    Rows expected;
    Rows checked;               ///< The bits of `expected` that are specified.
    std::size_t warm_up = 0;    ///< Cycles at the start that are not measured.
    std::size_t measured = 0;   ///< The measured cycles that follow. Any others drain the pipeline.
    std::size_t operations = 0; ///< The number of operations in the measured cycles.

    [[nodiscard]] bool agrees(std::size_t cycle, std::span<const std::uint64_t> outputs) const {
        for (std::size_t i = 0; cycle < expected.size() && i < expected.stride(); ++i)
            if (((outputs[i] ^ expected[cycle][i]) & checked[cycle][i]) != 0) return false;
        return true;
    }
};

} // namespace flmagen
