#include "netlist/verilog/hierarchy.hpp"

#include "base/text.hpp"
#include "netlist/graph/algorithms.hpp"

#include <algorithm>
#include <set>

namespace flmagen::verilog {
namespace {

/// The hierarchy's strongly connected components: modules that instantiate each other form a group.
/// Each group comes after the groups that it uses.
std::vector<std::vector<std::string>> groups_bottom_up(const Hierarchy& hierarchy) {
    std::vector<std::string> names;
    for (const auto& entry : hierarchy) names.push_back(entry.first);
    const auto number = [&](const std::string& name) {
        return static_cast<std::uint32_t>(std::ranges::lower_bound(names, name) - names.begin());
    };
    std::vector<Edge> edges;
    for (const auto& [name, uses] : hierarchy)
        for (const Use& use : uses)
            if (hierarchy.contains(use.module))
                edges.emplace_back(number(use.module), number(name));
    std::vector<std::vector<std::string>> groups;
    for (const auto& component :
         components_in_order(static_cast<std::uint32_t>(names.size()), edges)) {
        groups.emplace_back();
        for (const std::uint32_t member : component) groups.back().push_back(names[member]);
        std::ranges::sort(groups.back());
    }
    return groups;
}

} // namespace

void refuse_recursion(const Hierarchy& hierarchy) {
    for (const std::vector<std::string>& group : groups_bottom_up(hierarchy))
        for (const Use& use : hierarchy.at(group[0]))
            if (std::ranges::binary_search(group, use.module))
                use.at.refuse("the module {} instantiates itself{}", quote(group[0]),
                              use.module == group[0] ? "" : " through " + quote(use.module));
}

std::vector<std::string> outermost(const Hierarchy& hierarchy) {
    std::map<std::string, std::size_t> depths;
    std::set<std::string> used;
    for (const std::vector<std::string>& group : groups_bottom_up(hierarchy))
        for (const std::string& name : group)
            for (const Use& use : hierarchy.at(name)) {
                if (use.module == name || !hierarchy.contains(use.module)) continue;
                used.insert(use.module);
                const std::size_t below = depths[use.module];
                depths[name] = std::max(depths[name], below + 1);
            }
    std::vector<std::string> roots;
    for (const auto& entry : hierarchy)
        if (!used.contains(entry.first)) roots.push_back(entry.first);
    std::ranges::stable_sort(roots, std::greater(),
                             [&](const std::string& name) { return depths[name]; });
    return roots;
}

} // namespace flmagen::verilog
