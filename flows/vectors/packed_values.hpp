// Rows of ports' values, in as few bytes as hold their bits.
#pragma once

#include "gen/formats/port.hpp"

#include <deque>

namespace flmagen {

class PackedValues {
public:
    explicit PackedValues(std::vector<PortSpec> ports = {});

    [[nodiscard]] std::size_t size() const { return bytes_.size() / row_bytes_; }
    [[nodiscard]] std::size_t bytes() const { return bytes_.size(); }
    [[nodiscard]] Values operator[](std::size_t row) const;
    void push_back(const Values& values);

private:
    std::vector<PortSpec> ports_;
    std::size_t row_bytes_;
    /// Unlike a vector, a deque grows without copying its contents.
    std::deque<std::uint8_t> bytes_;
};

} // namespace flmagen
