// Topological order, cycles and minimum cuts of plain directed graphs, using Boost.Graph.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace flmagen {

using Edge = std::pair<std::uint32_t, std::uint32_t>;

/// The strongly connected components in topological order: each follows all that have an edge to
/// it.
std::vector<std::vector<std::uint32_t>> components_in_order(std::uint32_t vertices,
                                                            const std::vector<Edge>& edges);

class FlowNetwork {
public:
    static constexpr std::uint32_t source = 0;
    static constexpr std::uint32_t sink = 1;
    static constexpr std::int64_t unbounded = std::int64_t{1} << 50;

    std::uint32_t add_vertex() { return vertices_++; }
    void add_edge(std::uint32_t from, std::uint32_t to, std::int64_t capacity);
    /// For each vertex, whether it lies on the source's side of a minimum cut. If several cuts are
    /// minimal, the one nearest to the source is taken.
    [[nodiscard]] std::vector<bool> source_side() const;

private:
    std::uint32_t vertices_ = 2;
    std::vector<Edge> edges_;
    std::vector<std::int64_t> capacities_;
};

} // namespace flmagen
