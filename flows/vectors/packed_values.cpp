#include "flows/vectors/packed_values.hpp"

namespace flmagen {

PackedValues::PackedValues(std::vector<PortSpec> ports)
    : ports_(std::move(ports)),
      row_bytes_(std::max<std::size_t>(1, (total_width(ports_) + 7) / 8)) {}

Values PackedValues::operator[](std::size_t row) const {
    std::vector<std::uint64_t> words((row_bytes_ + 7) / 8);
    for (std::size_t i = 0; i < row_bytes_; ++i)
        words[i / 8] |= std::uint64_t{bytes_[row * row_bytes_ + i]} << i % 8 * 8;
    return get_values(words, ports_);
}

void PackedValues::push_back(const Values& values) {
    std::vector<std::uint64_t> words((row_bytes_ + 7) / 8);
    put_values(words, ports_, values);
    for (std::size_t i = 0; i < row_bytes_; ++i)
        bytes_.push_back(static_cast<std::uint8_t>(words[i / 8] >> i % 8 * 8));
}

} // namespace flmagen
