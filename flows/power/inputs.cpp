#include "flows/power/inputs.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "gen/units/operands.hpp"

namespace flmagen {
namespace {

/// What stands before and after "rst" or "reset" in a name, if either is there. Those in "first"
/// and "burst" do not count.
std::optional<std::pair<std::string, std::string>> reset_affixes(const std::string& name) {
    for (const std::string word : {"reset", "rst"})
        if (const std::size_t at = name.find(word); at != std::string::npos &&
                                                    !name.substr(0, at).ends_with("fi") &&
                                                    !name.substr(0, at).ends_with("bu"))
            return std::pair(name.substr(0, at), name.substr(at + word.size()));
    return std::nullopt;
}

/// As in rst_n, rstb, nreset, i_rst_n_sync, reset_l and clear_n.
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

/// The port that has the bit at a place.
std::size_t port_at(const Netlist& netlist, std::size_t place) {
    std::size_t port = 0;
    while (place >= netlist.inputs[port].bits.size()) place -= netlist.inputs[port++].bits.size();
    return port;
}

} // namespace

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

InputValues::InputValues(const Netlist& netlist, const Constraints& constraints, std::uint64_t seed,
                         const std::string& vectors)
    : description(vectors.empty() ? fmt::format("random inputs, seed {}", seed)
                                  : "vectors from " + quote(vectors)),
      random_(seed) {
    for (const NetPort& port : netlist.inputs)
        bounds_.push_back({0, flma::power_of_two(ports_.emplace_back(spec_of(port)).width)});
    const auto bound = [&](const std::string& name, const Bounds& bounds) {
        if (is_bit_of_bus(netlist, name)) {
            if (bounds.count == 1)
                held_.push_back({find_input_bit(netlist, name).value_or(0), bounds.least != 0,
                                 bounds.is_reset});
            return;
        }
        const std::size_t port = input_named(netlist, name, "range");
        ports_[port].optional = true;
        bounds_[port] = bounds;
    };
    for (const auto& [port, least, most] : constraints.ranges) {
        bound(port, {least, most - least + 1});
        description +=
            ", " + port + "=" + least.get_str() + (least == most ? "" : ".." + most.get_str());
    }
    for (const auto& [port, level] : constraints.resets) {
        bound(port, {level ? 0 : 1, 1, true});
        description += fmt::format(", reset by {}={:d}", port, level);
    }
    for (const std::size_t place : netlist.clock_places)
        if (PortSpec& port = ports_[port_at(netlist, place)]; port.width == 1) port.optional = true;
    if (!vectors.empty()) read_file(vectors, netlist);
    for (const PortSpec& port : ports_)
        if (vectors.empty() && !port.optional && port.width == 1 &&
            reset_affixes(lower_case(port.name)))
            warnings.push_back(fmt::format(
                "{} gets random values; if it is a reset, list it in --reset", quote(port.name)));
}

void InputValues::read_file(const std::string& path, const Netlist& netlist) {
    std::vector<std::string> ignored;
    for (const NetPort& port : netlist.outputs) ignored.push_back(port.name);
    file_ = read_vectors(open_text(path), ports_, ignored);
    warnings = file_.warnings;
    for (HeldBit& held : held_)
        held.in_file = held.is_reset && file_.given[port_at(netlist, held.place)];
    for (const std::size_t place : netlist.clock_places)
        if (const std::size_t port = port_at(netlist, place); file_.given[port]) {
            ports_[port].optional = false;
            warnings.push_back(
                fmt::format("{} is a clock, so its values in the vectors have no effect",
                            quote(netlist.net_names[all_bits(netlist.inputs)[place]])));
        }
    for (std::size_t port = 0; port < ports_.size(); ++port)
        if (ports_[port].optional && file_.given[port] && !bounds_[port].is_reset)
            throw InputError("{} is in both --range and --vectors; leave one out",
                             quote(ports_[port].name));
}

Rows InputValues::rows(std::ptrdiff_t first, std::size_t count, bool resetting) {
    Rows result(total_width(ports_), count);
    const std::ptrdiff_t length = std::ssize(file_.rows);
    for (std::size_t row = 0; row < count; ++row, first += resetting ? 0 : 1) {
        Values values =
            length > 0 ? file_.rows[(first % length + length) % length] : Values(ports_.size());
        for (std::size_t port = 0; port < ports_.size(); ++port) {
            const Bounds& bounds = bounds_[port];
            if (length == 0 || !file_.given[port])
                values[port] = flma::low_bits<Integer>(
                    bounds.least + random_below(random_, bounds.count), ports_[port].width);
            if (resetting && bounds.is_reset) values[port] = 1 - bounds.least;
        }
        put_values(result[row], ports_, values);
        for (const HeldBit& held : held_)
            if (resetting || !held.in_file)
                result.set(row, held.place, held.level != (resetting && held.is_reset));
    }
    return result;
}

} // namespace flmagen
