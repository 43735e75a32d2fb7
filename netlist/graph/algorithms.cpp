#include "netlist/graph/algorithms.hpp"

#include <boost/graph/boykov_kolmogorov_max_flow.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>
#include <boost/range/iterator_range_core.hpp>

#include <numeric>

namespace flmagen {
namespace {

/// Each edge carries its index in the list that the graph was made from.
using SparseGraph =
    boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, std::size_t>;

SparseGraph sparse_graph(std::uint32_t vertices, const std::vector<Edge>& edges) {
    std::vector<std::size_t> places(edges.size());
    std::iota(places.begin(), places.end(), 0);
    return {boost::edges_are_unsorted_multi_pass, edges.begin(), edges.end(), places.begin(),
            vertices};
}

} // namespace

std::vector<std::vector<std::uint32_t>> components_in_order(std::uint32_t vertices,
                                                            const std::vector<Edge>& edges) {
    // Tarjan's algorithm finishes a component after those it reaches, so it runs against the edges.
    std::vector<Edge> reversed = edges;
    for (auto& [from, to] : reversed) std::swap(from, to);
    const SparseGraph graph = sparse_graph(vertices, reversed);
    std::vector<std::size_t> component(vertices);
    std::vector<std::vector<std::uint32_t>> components(boost::strong_components(
        graph,
        boost::make_iterator_property_map(component.begin(), get(boost::vertex_index, graph))));
    for (std::uint32_t vertex = 0; vertex < vertices; ++vertex)
        components[component[vertex]].push_back(vertex);
    return components;
}

void FlowNetwork::add_edge(std::uint32_t from, std::uint32_t to, std::int64_t capacity) {
    edges_.insert(edges_.end(), {{from, to}, {to, from}});
    capacities_.insert(capacities_.end(), {capacity, 0});
}

std::vector<bool> FlowNetwork::source_side() const {
    const SparseGraph graph = sparse_graph(vertices_, edges_);
    using Descriptor = SparseGraph::edge_descriptor;
    std::vector<Descriptor> by_place(edges_.size());
    for (const Descriptor edge : boost::make_iterator_range(edges(graph)))
        by_place[graph[edge]] = edge;
    std::vector<std::int64_t> capacity(edges_.size());
    std::vector<std::int64_t> residual(edges_.size());
    std::vector<Descriptor> reverse(edges_.size());
    for (std::size_t place = 0; place < edges_.size(); ++place) {
        capacity[by_place[place].idx] = capacities_[place];
        reverse[by_place[place].idx] = by_place[place ^ 1];
    }
    std::vector<boost::default_color_type> color(vertices_);
    const auto by_edge = [&](auto& values) {
        return boost::make_iterator_property_map(values.begin(), get(boost::edge_index, graph));
    };
    const auto index = get(boost::vertex_index, graph);
    boost::boykov_kolmogorov_max_flow(graph, by_edge(capacity), by_edge(residual), by_edge(reverse),
                                      boost::make_iterator_property_map(color.begin(), index),
                                      index, source, sink);
    std::vector<bool> side(vertices_);
    for (std::uint32_t vertex = 0; vertex < vertices_; ++vertex)
        side[vertex] = color[vertex] == boost::black_color;
    return side;
}

} // namespace flmagen
