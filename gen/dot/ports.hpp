// The named ports of a dot unit's four pieces of logic. T is Word for their wires, Integer for
// sampled values, and int for their widths. A port that an accumulator does not use is zero bits
// wide. The product's ports are those of one lane. In the other pieces, a port that belongs to a
// term holds all lanes side by side, lane 0 in the low bits.
#pragma once

#include <tuple>
#include <vector>

namespace flmagen {

/// The tracker sits at the unit's input and keeps a block accumulator's scale, the largest exponent
/// so far. The scale seldom changes, so tracking it here saves carrying each term's exponent down
/// the pipeline.
template <class T>
struct TrackerInputs {
    T a{};
    T b{};
    T scale{}; ///< The scale of the earlier terms.
    T first{}; ///< Set for a vector's first term.
    auto fields() { return std::tie(a, b, scale, first); }
};

template <class T>
struct TrackerOutputs {
    T scale{};   ///< The scale including this term. It is valid only if `changed`.
    T changed{}; ///< Always set for a vector's first term.
    T tag{};     ///< What the product's stages need to know of the scale.
    auto fields() { return std::tie(scale, changed, tag); }
};

/// The inputs of the product's stages. Their one output is the term.
template <class T>
struct TermInputs {
    T a{};
    T b{};
    T tag{};
    auto fields() { return std::tie(a, b, tag); }
};

/// The inputs of the accumulator's loop. Its one output is the next sum.
template <class T>
struct LoopInputs {
    T term{};
    T sum{};
    T empty{};        ///< While it is set, `sum` counts as zero.
    T scale{};        ///< The scale including this term.
    T scale_before{}; ///< The scale of `sum`. The two differ only if `changed`.
    T changed{};
    auto fields() { return std::tie(term, sum, empty, scale, scale_before, changed); }
};

/// The inputs of the conversion, whose outputs are the unit's results.
template <class T>
struct FinishedSum {
    T sum{};
    T scale{};
    auto fields() { return std::tie(sum, scale); }
};

/// Lists the fields in the order of the graph's ports.
template <template <class> class Ports, class T>
std::vector<T> listed(Ports<T> ports) {
    return std::apply([](const auto&... field) { return std::vector<T>{field...}; },
                      ports.fields());
}

/// The inverse of `listed`.
template <template <class> class Ports, class T>
Ports<T> named(const std::vector<T>& list) {
    Ports<T> ports;
    auto next = list.begin();
    std::apply([&](auto&... field) { ((field = *next++), ...); }, ports.fields());
    return ports;
}

} // namespace flmagen
