// Yosys's own text form of a design: an outline of it, and its lines, which may be edited.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace flmagen::rtlil {

/// A wire, memory or cell. Names are as Yosys writes them, the user's with a backslash first.
struct Item {
    std::string source;         ///< The `src` attribute.
    std::size_t first_line = 0; ///< Of its attributes, if it has any.
    std::size_t last_line = 0;
};

struct Wire : Item {
    std::size_t width = 1;
    bool is_input = false; ///< And no output.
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

/// Whether every bit is a constant x or z, which this form does not tell apart.
bool is_undefined(const std::string& signal);

/// The name in the user's source, also of a module that was derived for some parameters.
std::string written_name(const std::string& name);

} // namespace flmagen::rtlil
