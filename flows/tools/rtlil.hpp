// RTLIL, Yosys's text format for designs: an index of its modules, and its lines for editing.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace flmagen::rtlil {

/// A wire, memory or cell. Names are as Yosys writes them: the user's start with a backslash.
struct Item {
    std::string source;         ///< The `src` attribute.
    std::size_t first_line = 0; ///< The line of its first attribute, if it has any.
    std::size_t last_line = 0;
};

struct Wire : Item {
    std::size_t width = 1;
    bool is_input = false; ///< False for an inout.
};

struct Memory : Item {
    std::size_t width = 1;
    std::size_t words = 0;
};

struct Connection {
    std::string signal;
    std::size_t line = 0;
};

struct Cell : Item {
    std::string type;
    std::map<std::string, std::string> parameters;
    std::map<std::string, Connection> ports;
};

struct Module : Item {
    std::size_t header_line = 0;
    bool is_black_box = false;
    bool is_top = false;
    std::vector<std::string> parameters;
    std::map<std::string, Wire> wires;
    std::map<std::string, Memory> memories;
    std::map<std::string, Cell> cells;
    std::vector<std::size_t> undefined_ties; ///< The lines that set the user's wires to x or z.
};

struct Design {
    Design() = default;
    explicit Design(const std::string& text);

    void erase(const Item& item);
    [[nodiscard]] std::string text() const;

    std::vector<std::string> lines;
    std::map<std::string, Module> modules;
};

/// Whether every bit is a constant x or z, which RTLIL does not tell apart.
bool is_undefined(const std::string& signal);

/// The name as written in the user's source. For a `$paramod` module, which Yosys derives for a set
/// of parameter values, it is the original module's name.
std::string written_name(const std::string& name);

} // namespace flmagen::rtlil
