#include "gen/units/methods.hpp"

#include "base/error.hpp"
#include "flma/derive.hpp"

namespace flmagen {

Flag method_parameter() {
    return Flag::choice("method",
                        "How exp and log are computed; auto measures several and keeps the best",
                        "shift-add", {"shift-add", "table", "auto"});
}

Flag base_parameter() {
    return Flag::choice("base", "The base of the logarithms; 2 implies the table method", "e",
                        {"e", "2"});
}

Method read_method(const Parameters& given) {
    const auto method = given.choice<Method>("method");
    if (method != Method::shift_add || given.choice<flma::Base>("base") == flma::Base::e)
        return method;
    if (given.has("method"))
        throw InputError("--base 2 needs --method table or auto: shift-and-add has only base e");
    return Method::table;
}

std::vector<Flag> table_parameters(const std::string& prefix, const std::string& whose) {
    constexpr int most = flma::max_internal_bits;
    std::vector<Flag> flags = {
        {"address", "Bits of x that address the first table", "derived", 2,
         flma::max_table_address_bits},
        {"reductions", "Tables that shrink the argument; 0 is a direct table or a linear term",
         "derived", 0, flma::max_reductions},
        {"step", "Bits that each later table takes off", "derived", 1, flma::max_table_step_bits},
        {"multiplier", "Fractional bits of the first table's multiplier or slope", "derived", 0,
         most},
        {"cut", "Fractional bits of the last sum", "derived", 2, most},
        {"inner-cut", "Fractional bits of the residuals", "derived", 2, most},
        {"square-cut", "Fractional bits of the square", "derived", 2, most}};
    for (Flag& flag : flags) {
        flag.help = whose.empty() ? "Table method: " + flag.help
                                  : fmt::format("--{} of {}", flag.name, whose);
        flag.name = prefix + flag.name;
    }
    return flags;
}

flma::TableWishes table_wishes(const Parameters& given, const std::string& prefix) {
    return {.base = given.choice<flma::Base>("base"),
            .address = given.integer(prefix + "address"),
            .reductions = given.integer(prefix + "reductions"),
            .step = given.integer(prefix + "step"),
            .multiplier = given.integer(prefix + "multiplier"),
            .cut = given.integer(prefix + "cut"),
            .inner_cut = given.integer(prefix + "inner-cut"),
            .square_cut = given.integer(prefix + "square-cut"),
            .flag_prefix = "--" + prefix};
}

void report_tables(const flma::TableShape& shape, const std::string& prefix, Unit& unit) {
    const auto report = [&](const char* name, int value, bool has_effect = true) {
        if (has_effect) unit.parameters.emplace_back(prefix + name, value);
    };
    report("address", shape.address);
    report("reductions", shape.reductions);
    report("step", shape.step, shape.reductions > 1);
    report("multiplier", shape.multiplier, !shape.direct());
    report("cut", shape.cut);
    report("inner-cut", shape.inner_cut, shape.reductions > 0);
    report("square-cut", shape.square_cut, shape.reductions > 0);
}

void forbid_other_methods(const Parameters& given, Method method, const std::string& prefix) {
    const std::string because = method == Method::automatic ? "with --method auto, which chooses it"
                                : method == Method::table   ? "with the table method"
                                                            : "without --method table";
    if (method != Method::shift_add)
        for (const char* name : {"I", "l", "p", "r", "s", "no-euler"})
            given.forbid(prefix + name, because);
    if (method != Method::table)
        for (const Flag& flag : table_parameters(prefix, "")) given.forbid(flag.name, because);
}

Arguments arguments_of(const Unit& unit) {
    Arguments arguments;
    for (const auto& [name, value] : unit.parameters) {
        if (const auto* number = std::get_if<std::int64_t>(&value))
            arguments[name] = std::to_string(*number);
        if (const auto* text = std::get_if<std::string>(&value)) arguments[name] = *text;
        if (const auto* set = std::get_if<bool>(&value); set != nullptr && *set)
            arguments[name] = "true";
    }
    // --bits would be refused beside the two widths.
    if (arguments.contains("bits")) {
        arguments.erase("xbits");
        arguments.erase("ybits");
    }
    return arguments;
}

} // namespace flmagen
