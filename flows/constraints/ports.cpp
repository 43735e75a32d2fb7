#include "flows/constraints/ports.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace flmagen {
namespace {

/// The text before and after "rst" or "reset" in a name, if it has either. The "rst" in "first" and
/// "burst" does not count.
std::optional<std::pair<std::string, std::string>> reset_affixes(const std::string& name) {
    for (const std::string word : {"reset", "rst"})
        for (std::size_t at = name.find(word); at != std::string::npos;
             at = name.find(word, at + 1))
            if (const std::string before = name.substr(0, at);
                !before.ends_with("fi") && !before.ends_with("bu"))
                return std::pair(before, name.substr(at + word.size()));
    return std::nullopt;
}

/// True for names like rst_n, rstb, nreset, i_rst_n_sync, reset_l and clear_n.
bool is_active_low(const std::string& port) {
    const std::string name = lower_case(port);
    const std::size_t last_word = name.rfind('_') + 1;
    if (!reset_affixes(name) && name.size() > last_word + 1 &&
        name.find_last_of("nbl") + 1 == name.size())
        throw InputError("the name {} does not tell the reset's level; add =0 or =1 to --reset",
                         quote(port));
    const auto [before, after] =
        reset_affixes(name).value_or(std::pair("", name.substr(last_word)));
    std::vector<std::string> words = split(after, "_");
    for (const std::string& word : split(before, "_"))
        words.push_back(word == "n" || word == "not" ? "n" : "");
    return std::ranges::any_of(words, [](const std::string& word) {
        return word == "n" || word == "b" || word == "l" || word == "ni" || word == "bar";
    });
}

} // namespace

bool is_named_like_reset(const std::string& name) {
    return reset_affixes(lower_case(name)).has_value();
}

std::size_t input_named(const Netlist& netlist, const std::string& name, const char* flag) {
    std::vector<std::string> names;
    for (const NetPort& port : netlist.inputs) names.push_back(port.name);
    const std::size_t index = std::ranges::find(names, name) - names.begin();
    if (index == names.size())
        throw InputError("--{} {} is not a data input of the design{}", flag, quote(name),
                         spelling_hint(name, names));
    return index;
}

PortSpec spec_of(const NetPort& port) { return {port.name, static_cast<int>(port.bits.size())}; }

bool is_bit_of_bus(const Netlist& netlist, const std::string& name) {
    return std::ranges::count(netlist.inputs, name, &NetPort::name) == 0 &&
           find_input_bit(netlist, name);
}

std::optional<std::size_t> find_input_bit(const Netlist& netlist, const std::string& name) {
    std::size_t place = 0;
    for (const NetPort& port : netlist.inputs)
        for (std::size_t bit = 0; bit < port.bits.size(); ++bit, ++place)
            if (name.starts_with(port.name) &&
                (port.bit_name(bit) == name || (port.bits.size() == 1 && port.name == name)))
                return place;
    return std::nullopt;
}

InputRange parse_range(const std::string& text, const Netlist& netlist) {
    const std::size_t equals = text.rfind('=');
    if (equals == std::string::npos)
        throw InputError("--range {} must be PORT=VALUE or PORT=LOW..HIGH", quote(text));
    const std::string name = text.substr(0, equals);
    const PortSpec port = is_bit_of_bus(netlist, name)
                              ? PortSpec{name, 1}
                              : spec_of(netlist.inputs[input_named(netlist, name, "range")]);
    const std::string ends = text.substr(equals + 1);
    const std::size_t dots = ends.find("..");
    const auto end = [&](const std::string& number) -> Integer {
        const Integer bits = port.parse(number);
        return number.starts_with('-') && bits != 0 ? Integer(bits - flma::power_of_two(port.width))
                                                    : bits;
    };
    InputRange range{port.name, end(ends.substr(0, dots)),
                     end(dots == std::string::npos ? ends : ends.substr(dots + 2))};
    if (range.least > range.most)
        throw InputError("--range {} is empty; put the lower end first", quote(text));
    return range;
}

Reset parse_reset(const std::string& text, const Netlist& netlist) {
    const bool level_given = text.ends_with("=0") || text.ends_with("=1");
    const std::string name = text.substr(0, text.size() - (level_given ? 2 : 0));
    if (!is_bit_of_bus(netlist, name) &&
        netlist.inputs[input_named(netlist, name, "reset")].bits.size() != 1)
        throw InputError("--reset {} must be a one-bit input, or a bit of a bus", quote(name));
    return {name, level_given
                      ? text.back() == '1'
                      : !is_active_low(
                            is_bit_of_bus(netlist, name) ? name.substr(0, name.rfind('[')) : name)};
}

} // namespace flmagen
