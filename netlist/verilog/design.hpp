// The modules of a netlist's files, with the top chosen and the cells' pins named.
#pragma once

#include "netlist/verilog/line_origins.hpp"
#include "netlist/verilog/parser.hpp"
#include "netlist/verilog/preprocessor.hpp"

namespace flmagen::verilog {

using NameTest = std::function<bool(std::string_view)>;

/// Its lines are numbered on from one file to the next.
class Design {
public:
    /// An empty `top` stands for the only module that no other uses, cells' models aside. Refuses a
    /// module under the top that is not structural, or that contains itself.
    Design(std::deque<Source> sources, const std::string& top, const NameTest& is_cell,
           const NameTest& is_supply);
    Design(const Design&) = delete;
    Design& operator=(const Design&) = delete;
    ~Design() = default;

    [[nodiscard]] const Modules& modules() const { return parsed_.modules; }
    [[nodiscard]] const std::string& top() const { return top_; }
    [[nodiscard]] const LineOrigins& origins() const { return origins_; }

private:
    [[nodiscard]] std::string choose_top(const std::string& wanted) const;
    void resolve(const NameTest& is_supply);
    void name_pins(Child& child, const Model& model) const;

    std::deque<Source> sources_;
    Parsed parsed_;
    LineOrigins origins_;
    std::string top_;
};

} // namespace flmagen::verilog
