// The parsed modules of a netlist's files, with the top module chosen, positional connections to
// cells given their pin names, and instance arrays expanded.
#pragma once

#include "liberty/library.hpp"
#include "netlist/verilog/line_origins.hpp"
#include "netlist/verilog/parser.hpp"
#include "netlist/verilog/preprocessor.hpp"

namespace flmagen::verilog {

/// Line numbers run on from one file to the next; `origins` maps them back to the files.
class Design {
public:
    /// If `top` is empty, the top is the only module that no other instantiates, not counting
    /// models of library cells. Refuses a module under the top that is not structural, or that
    /// instantiates itself.
    Design(std::deque<Source> sources, const std::string& top, const liberty::Library& library);
    Design(const Design&) = delete;
    Design& operator=(const Design&) = delete;
    ~Design() = default;

    [[nodiscard]] const Modules& modules() const { return parsed_.modules; }
    [[nodiscard]] const std::string& top() const { return top_; }
    [[nodiscard]] const LineOrigins& origins() const { return origins_; }

private:
    [[nodiscard]] std::string choose_top(const std::string& wanted) const;
    void resolve(const liberty::Library& library);
    /// 0 if the module or the cell has no such port.
    [[nodiscard]] std::size_t port_width(const Child& child, std::size_t place,
                                         const liberty::Library& library) const;
    void expand_array(const Child& array, const liberty::Library& library,
                      std::vector<Child>& children);
    void name_pins(Child& child, const Model& model) const;

    std::deque<Source> sources_;
    std::deque<std::string> element_names_; ///< Owns the names of expanded array instances.
    Parsed parsed_;
    LineOrigins origins_;
    std::string top_;
};

} // namespace flmagen::verilog
