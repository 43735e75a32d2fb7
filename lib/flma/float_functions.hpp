// What the models of exp and log on floats share.
#pragma once

#include "flma/floating.hpp"

#include <vector>

namespace flma {

/// The widest float that the models accept, which is float64.
inline constexpr Layout widest_function_layout{11, 52};

template <class T>
std::vector<T> converted(const std::vector<Integer>& values) {
    std::vector<T> narrow;
    narrow.reserve(values.size());
    for (const Integer& value : values) narrow.push_back(converted<T>(value));
    return narrow;
}

} // namespace flma
