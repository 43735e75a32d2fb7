#include "netlist/verilog/parser.hpp"

#include "base/text.hpp"
#include "netlist/verilog/constant.hpp"
#include "netlist/verilog/lexer.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace flmagen::verilog {
namespace {

constexpr std::int64_t max_index = 1 << 29; ///< So that the width of any range fits an int.

class ModuleParser {
public:
    ModuleParser(VerilogLexer& lexer, std::size_t& bits_so_far)
        : in_(lexer), bits_so_far_(bits_so_far) {}

    Module parse() {
        module_.line = in_.location().line;
        if (in_.at("#")) elaborate([&] { behavioral(); });
        std::vector<std::string_view> ports;
        std::map<std::string_view, VerilogLexer> expressions;
        if (in_.accept("(") && !in_.accept(")")) {
            Wire shape;
            do {
                if (at_declaration()) shape = declaration_shape();
                const bool joined = in_.accept(".");
                if (in_.at("{") || in_.at(",")) elaborate([&] { in_.unexpected("a name"); });
                ports.push_back(in_.name());
                if (in_.at("[")) elaborate([&] { in_.unexpected("')'"); });
                if (joined) {
                    expressions.emplace(ports.back(), in_);
                    skip_parentheses();
                }
                if (shape.direction != Direction::none) declare(ports.back(), shape);
            } while (in_.accept(","));
            in_.expect(")");
        }
        in_.expect(";");
        while (!in_.accept("endmodule")) item();
        const Location header{in_.location().file, module_.line};
        for (const auto& [name, lexer] : expressions) declare_joined_port(name, lexer);
        std::vector<bool> listed(module_.wires.size());
        for (const std::string_view port : ports) {
            const auto found = wires_.find(port);
            if (found == wires_.end() || module_.wires[found->second].direction == Direction::none)
                header.refuse("the port {} is not declared as input or output", quote(port));
            if (listed[found->second]) header.refuse("the port {} is listed twice", quote(port));
            listed[found->second] = true;
            module_.ports.push_back(found->second);
        }
        return std::move(module_);
    }

private:
    [[noreturn]] void behavioral() const {
        in_.location().refuse(
            "{} has no place in a mapped netlist; give Verilog that is not mapped to --rtl",
            quote(in_.text()));
    }

    /// Calls `refuse` and rethrows its error as NeedsElaboration, since a full front end may accept
    /// the construct.
    template <class Refuse>
    [[noreturn]] static void elaborate(const Refuse& refuse) {
        try {
            refuse();
        } catch (const InputError& cause) {
            throw NeedsElaboration(cause);
        }
        std::terminate();
    }

    [[nodiscard]] bool at_any(std::initializer_list<std::string_view> words) const {
        return std::ranges::any_of(words, [&](std::string_view word) { return in_.at(word); });
    }
    [[nodiscard]] bool at_declaration() const {
        return at_any({"input", "output", "inout"}) || at_net_type();
    }
    /// A net has one driver, or three-state ones, so all these types mean the same.
    [[nodiscard]] bool at_net_type() const {
        return at_any({"wire", "tri", "logic", "uwire", "trireg", "wand", "wor", "triand", "trior",
                       "tri0", "tri1"});
    }

    void charge(std::size_t bits) {
        if ((bits_so_far_ += bits) > max_bits)
            in_.location().refuse("the netlist has more than the limit of {} bits", max_bits);
    }

    int integer() {
        const int sign = in_.accept("-") ? -1 : 1;
        const auto value =
            in_.kind() == VerilogLexer::Kind::number ? to_integer(in_.text()) : std::nullopt;
        if (value > max_index) in_.unexpected("an index");
        if (!value) elaborate([&] { in_.unexpected("an index"); });
        in_.take();
        if (at_any({"+", "-", "*", "/", "%", "<", ">"})) elaborate([&] { in_.unexpected("']'"); });
        return sign * static_cast<int>(*value);
    }

    Wire declaration_shape() {
        Wire shape;
        shape.direction = in_.accept("input")    ? Direction::input
                          : in_.accept("output") ? Direction::output
                          : in_.accept("inout")  ? Direction::inout
                                                 : Direction::none;
        while (at_net_type() || at_any({"signed", "supply0", "supply1", "vectored", "scalared"})) {
            in_.take();
            skip_strength();
        }
        if (in_.at("reg")) behavioral();
        shape.is_bus = in_.accept("[");
        if (!shape.is_bus) return shape;
        shape.left = integer();
        in_.expect(":");
        shape.right = integer();
        in_.expect("]");
        if (shape.width() > max_width)
            in_.location().refuse("a bus is wider than the limit of {} bits", max_width);
        return shape;
    }

    const Wire& declare(std::string_view name, Wire shape) {
        const auto [entry, added] = wires_.emplace(name, module_.wires.size());
        if (added) {
            charge(shape.width());
            shape.name = name;
            shape.line = in_.location().line;
            shape.first = std::exchange(module_.bits, module_.bits + shape.width());
            return module_.wires.emplace_back(shape);
        }
        Wire& wire = module_.wires[entry->second];
        if (wire.left != shape.left || wire.right != shape.right)
            in_.location().refuse("{} is declared again with another range", quote(name));
        if (shape.direction != Direction::none) wire.direction = shape.direction;
        return wire;
    }

    Bits slice(const Wire& wire, int left, int right) {
        const auto offset = [&](int index) {
            if (!wire.is_bus || index < std::min(wire.left, wire.right) ||
                index > std::max(wire.left, wire.right))
                in_.location().refuse("{} has no bit {}", quote(wire.name), index);
            return static_cast<std::uint32_t>(std::abs(index - wire.right));
        };
        const bool whole = left == wire.left && right == wire.right;
        const std::uint32_t lowest = whole ? 0 : offset(right);
        const std::uint32_t highest = whole ? wire.width() - 1 : offset(left);
        if (lowest > highest)
            in_.location().refuse("the slice of {} runs opposite to its declared range",
                                  quote(wire.name));
        charge(highest - lowest + 1);
        Bits bits;
        for (std::uint32_t i = lowest; i <= highest; ++i) bits.push_back(wire.first + i);
        return bits;
    }

    Bits concatenation(int depth) {
        std::vector<Bits> parts;
        do {
            const auto count =
                in_.kind() == VerilogLexer::Kind::number ? to_integer(in_.text()) : std::nullopt;
            parts.push_back(expression(depth + 1));
            if (!count || !in_.at("{")) continue;
            const Bits once = expression(depth + 1);
            charge(std::min<std::size_t>(*count, max_bits + 1) *
                   std::max<std::size_t>(once.size(), 1));
            parts.back().clear();
            for (std::int64_t i = 0; i < *count; ++i)
                parts.back().insert(parts.back().end(), once.begin(), once.end());
        } while (in_.accept(","));
        in_.expect("}");
        Bits bits;
        for (auto part = parts.rbegin(); part != parts.rend(); ++part)
            bits.insert(bits.end(), part->begin(), part->end());
        charge(bits.size());
        return bits;
    }

    Bits expression(int depth = 0) {
        if (depth > max_nesting)
            in_.location().refuse("braces nest deeper than the limit of {}", max_nesting);
        if (in_.accept("{")) return concatenation(depth);
        if (in_.kind() == VerilogLexer::Kind::number) {
            Bits bits = constant_bits(in_.text(), in_.location());
            charge(bits.size());
            in_.take();
            return bits;
        }
        if (in_.at("(") || in_.at("$")) elaborate([&] { in_.unexpected("a name"); });
        const std::string_view name = in_.name();
        const auto known = wires_.find(name);
        const Wire wire = known != wires_.end() ? module_.wires[known->second] : declare(name, {});
        if (!in_.accept("[")) return slice(wire, wire.left, wire.right);
        const int left = integer();
        Bits bits = slice(wire, left, in_.accept(":") ? integer() : left);
        in_.expect("]");
        return bits;
    }

    void assign(Bits to, Bits from, std::size_t line) {
        if (std::ranges::any_of(to, [](std::uint32_t bit) { return bit < first_bit; }))
            in_.location().refuse("a constant cannot be assigned to");
        from.resize(to.size(), 0);
        module_.assignments.push_back({std::move(to), std::move(from), line});
    }

    /// Parameters and delays are ignored, since the library gives a cell's function and timing.
    void skip_parameters() {
        if (!in_.accept("#")) return;
        skip_parentheses();
        if (in_.accept(".")) in_.take(); // the fraction of a delay such as #0.5
    }

    void skip_strength() {
        if (in_.at("(")) skip_parentheses();
    }

    void set_initial(const Wire& wire, std::string_view constant) {
        if (constant.empty()) return;
        Bits levels;
        try {
            levels = constant_bits(constant, in_.location());
        } catch (const InputError&) {
            return; // some other tool's attribute of that name
        }
        charge(levels.size());
        for (std::uint32_t bit = 0; bit < std::min<std::size_t>(wire.width(), levels.size()); ++bit)
            if (levels[bit] != floating)
                module_.initial.emplace_back(wire.first + bit, levels[bit] != 0);
    }

    /// A port written as .name({a, b}), which can be read only once a and b are declared.
    void declare_joined_port(std::string_view name, VerilogLexer at_expression) {
        std::swap(in_, at_expression);
        in_.expect("(");
        Bits bits = expression();
        if (bits.empty() || bits[0] < first_bit)
            in_.location().refuse("the port {} has no net", quote(name));
        const Direction direction =
            (std::ranges::upper_bound(module_.wires, bits[0], {}, &Wire::first) - 1)->direction;
        wires_.erase(name);
        const Wire wire = declare(name, {.is_bus = bits.size() > 1,
                                         .left = static_cast<int>(bits.size()) - 1,
                                         .direction = direction});
        assign(slice(wire, wire.left, 0), std::move(bits), wire.line);
        std::swap(in_, at_expression);
    }

    void skip_parentheses() {
        int depth = 0;
        do {
            depth += in_.at("(") ? 1 : in_.at(")") ? -1 : 0;
            in_.take();
        } while (depth > 0);
    }

    void instances() {
        const std::string_view type = in_.name();
        skip_parameters();
        do {
            Child child{.type = type, .name = {}, .connections = {}, .line = in_.location().line};
            child.name = in_.name();
            child.is_array = in_.accept("[");
            if (child.is_array) {
                child.left = integer();
                in_.expect(":");
                child.right = integer();
                in_.expect("]");
            }
            in_.expect("(");
            for (bool more = !in_.at(")"); more; more = in_.accept(",")) {
                Connection& connection = child.connections.emplace_back();
                const bool named = in_.accept(".");
                if (named) {
                    connection.port = in_.name();
                    in_.expect("(");
                }
                if (!in_.at(")") && !in_.at(",")) connection.bits = expression();
                if (named) in_.expect(")");
            }
            in_.expect(")");
            module_.children.push_back(std::move(child));
        } while (in_.accept(","));
    }

    void item() {
        const std::size_t line = in_.location().line;
        if (at_declaration() || at_any({"supply0", "supply1"})) {
            const int supply = in_.at("supply0") ? 0 : in_.at("supply1") ? 1 : -1;
            const std::string_view init = in_.init();
            const Wire shape = declaration_shape();
            skip_parameters();
            do {
                const Wire wire = declare(in_.name(), shape);
                if (in_.at("[")) elaborate([&] { in_.unexpected("';'"); });
                set_initial(wire, init);
                if (supply >= 0)
                    assign(slice(wire, wire.left, wire.right), Bits(wire.width(), supply), line);
                if (in_.accept("=")) assign(slice(wire, wire.left, wire.right), expression(), line);
            } while (in_.accept(","));
        } else if (in_.accept("assign")) {
            skip_strength();
            skip_parameters();
            do {
                Bits to = expression();
                in_.expect("=");
                assign(std::move(to), expression(), line);
            } while (in_.accept(","));
        } else if (at_any({"generate", "genvar", "for", "if", "case", "parameter", "localparam",
                           "function", "specparam"})) {
            elaborate([&] { behavioral(); });
        } else if (at_any({"always", "always_ff", "always_comb", "initial", "reg", "integer",
                           "task", "and", "nand", "or", "nor", "xor", "xnor", "not", "buf",
                           "bufif0", "bufif1", "notif0", "notif1"})) {
            behavioral();
        } else if (in_.accept("specify")) {
            while (!in_.accept("endspecify")) in_.take();
            return;
        } else if (in_.accept("defparam")) {
            while (!in_.at(";")) in_.take();
        } else if (!in_.at(";")) {
            instances();
        }
        in_.expect(";");
    }

    VerilogLexer& in_;
    std::size_t& bits_so_far_;
    Module module_;
    std::unordered_map<std::string_view, std::size_t> wires_;
};

/// Collects a module's port names and identifiers without parsing it. It reads from just after the
/// module's name to its end.
Model skim(VerilogLexer& in) {
    Model model;
    const bool has_parameters = in.at("#");
    std::string_view pin;
    for (int depth = 0, lists = has_parameters ? -1 : 0; !in.at(";"); in.take()) {
        if (depth == 1 && in.at_name()) pin = in.text();
        if (depth == 1 && lists == 0 && !pin.empty() && (in.at(",") || in.at(")")))
            model.pins.push_back(pin);
        if (in.at("(") || in.at("[")) ++depth;
        if ((in.at(")") || in.at("]")) && --depth == 0) ++lists;
    }
    for (; !in.accept("endmodule"); in.take())
        if (in.at_name()) model.words.insert(in.text());
    return model;
}

void renumber(Module& module, std::size_t lines_before) {
    module.line += lines_before;
    for (Wire& wire : module.wires) wire.line += lines_before;
    for (Assignment& assignment : module.assignments) assignment.line += lines_before;
    for (Child& child : module.children) child.line += lines_before;
}

/// Skims a module that failed to parse, and saves the error, which matters only if the design uses
/// the module. If even the module's end cannot be found, the error is thrown at once.
Model skim_faulty(VerilogLexer& in, const std::exception_ptr& fault) {
    try {
        Model model = skim(in);
        model.fault = fault;
        return model;
    } catch (const InputError&) {
        std::rethrow_exception(fault);
    }
}

} // namespace

void parse(std::string_view text, const std::string& file, std::size_t lines_before,
           const std::function<bool(std::string_view)>& is_cell, Parsed& parsed) {
    VerilogLexer lexer(text, file);
    while (lexer.kind() != VerilogLexer::Kind::end) {
        if (lexer.accept("primitive")) {
            while (!lexer.accept("endprimitive")) lexer.take();
            continue;
        }
        if (!lexer.accept("macromodule")) lexer.expect("module");
        const Location at = lexer.location();
        const std::string_view name = lexer.name();
        if (is_cell(name)) {
            parsed.models[name] = skim(lexer);
            continue;
        }
        if (parsed.modules.contains(name) || parsed.models.contains(name))
            at.refuse("the module {} is defined twice", quote(name));
        const VerilogLexer start = lexer;
        try {
            Module module = ModuleParser(lexer, parsed.bits).parse();
            renumber(module, lines_before);
            parsed.modules[name] = std::move(module);
        } catch (const InputError&) {
            if (parsed.bits > max_bits) throw;
            lexer = start;
            parsed.models[name] = skim_faulty(lexer, std::current_exception());
        }
    }
}

} // namespace flmagen::verilog
