// The modules of a netlist's files, with the top chosen, the cells' pins named, and arrays of
// instances taken apart.
#pragma once

#include "liberty/library.hpp"
#include "netlist/verilog/line_origins.hpp"
#include "netlist/verilog/parser.hpp"
#include "netlist/verilog/preprocessor.hpp"

namespace flmagen::verilog {

/// Its lines are numbered on from one file to the next.
class Design {
public:
    /// An empty `top` stands for the only module that no other uses, cells' models aside. Refuses a
    /// module under the top that is not structural, or that contains itself.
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
    std::deque<std::string> element_names_; ///< Of the arrays' instances.
    Parsed parsed_;
    LineOrigins origins_;
    std::string top_;
};

} // namespace flmagen::verilog
