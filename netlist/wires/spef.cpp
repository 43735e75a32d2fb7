#include "netlist/wires/spef.hpp"

#include "base/text.hpp"
#include "netlist/mapped/parts.hpp"
#include "netlist/verilog/names.hpp"
#include "netlist/wires/spef_lexer.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace flmagen {
namespace {

/// A layout may add a few nets, such as those of antenna diodes. If more than this fraction of the
/// file's nets do not match the netlist, the file is taken to be for another design.
constexpr double most_strangers = 0.1;
/// Another corner moves pin loads by tens of percent, and a wrong unit by a factor of 1,000.
constexpr double most_pin_load_ratio = 10;
constexpr double most_net_ff = 1e9; ///< 1 uF

class SpefReader {
public:
    SpefReader(TextStream stream, const Netlist& netlist)
        : in_(std::move(stream)), netlist_(netlist) {
        result_.net_ff.resize(netlist.nets());
        for (NetId net = first_net; net < netlist.nets(); ++net)
            nets_.emplace(canonical_name(netlist.net_names[net]), net);
        for (const auto& [name, net] : netlist.aliases) nets_.emplace(canonical_name(name), net);
        for (std::uint32_t index = 0; index < netlist.instances.size(); ++index)
            if (netlist.instances[index].part == 0)
                cells_.emplace(canonical_name(netlist.instances[index].name), index);
    }

    Spef read(std::optional<double> scale) {
        if (!in_.accept("*SPEF"))
            in_.location().refuse("this is not a SPEF file: it does not start with *SPEF");
        scale_ = scale.value_or(1);
        while (!in_.ended()) read_section();
        check_design();
        if (!scale) check_pin_loads();
        return std::move(result_);
    }

private:
    /// What one net of the file says.
    struct FileNet {
        std::optional<NetId> net;
        bool contradicts = false; ///< Whether its pins lie on several of the design's nets.
        double pins_ff = 0;       ///< The pin loads that the net's total capacitance includes.
        double listed_ff = 0;
    };

    std::vector<std::string> values() {
        constexpr std::size_t most_kept = 64;
        std::vector<std::string> words;
        while (in_.at_value())
            if (std::string word = in_.take(); words.size() < most_kept)
                words.push_back(std::move(word));
        return words;
    }

    void read_section() {
        const Location at = in_.location();
        const std::string keyword = in_.take();
        if (keyword == "*D_NET" || keyword == "*R_NET") return read_net();
        if (keyword == "*NAME_MAP") return read_name_map();
        if (keyword == "*D_PNET" || keyword == "*R_PNET") { // a supply net, which never switches
            while (!in_.accept("*END")) in_.take();
            return;
        }
        if (keyword == "*DEFINE" || keyword == "*PDEFINE")
            result_.warnings.push_back(fmt::format(
                "{}:{}: the wires of this instance are in another file, which is not read", at.file,
                at.line));
        const std::string text = join(values(), " ");
        if (file_nets_ > 0 && in_.ended())
            result_.warnings.push_back(
                fmt::format("{}:{}: the file is cut short, since it ends in {} and not with a "
                            "net's *END",
                            at.file, at.line, quote(keyword)));
        if (keyword == "*DESIGN") design_ = text;
        if (keyword == "*DIVIDER" && !text.empty()) divider_ = text[0];
        if (keyword == "*DELIMITER" && !text.empty()) delimiter_ = text[0];
        if (keyword == "*BUS_DELIMITER" && !text.empty()) bus_ = replace_all(text, " ", "");
        if (keyword == "*C_UNIT") read_unit(lower_case(replace_all(text, " ", "")), at);
        if (keyword != "*DESIGN_FLOW") return;
        with_outputs_ = text.find("PIN_CAP INPUT_OUTPUT") != std::string::npos;
        with_inputs_ = with_outputs_ || text.find("PIN_CAP INPUT_ONLY") != std::string::npos;
    }

    void read_unit(const std::string& text, const Location& at) {
        const double each_ff = text.ends_with("pf") ? 1000 : text.ends_with("ff") ? 1 : 0;
        unit_ff_ = each_ff * to_real(text.substr(0, text.size() - 2)).value_or(0);
        if (!(unit_ff_ > 0))
            at.refuse("*C_UNIT must be a number and PF or FF, not {}", quote(text));
    }

    void read_name_map() {
        constexpr std::size_t entry_bytes = 64; // charged beside the name, so empty ones count too
        for (std::size_t bytes = 0; in_.at_value();) {
            std::string& name = names_[in_.take()];
            name = in_.take();
            if ((bytes += entry_bytes + name.size()) > Spef::max_name_bytes)
                in_.location().refuse("the name map is larger than the limit of {} bytes",
                                      Spef::max_name_bytes);
        }
    }

    /// Converts a name to the netlist's form: expands an index into the name map, and replaces the
    /// file's hierarchy divider and bus delimiters.
    [[nodiscard]] std::string plain(std::string name) const {
        if (name.starts_with('*')) {
            const std::size_t end = std::min(name.find_first_not_of("0123456789", 1), name.size());
            const auto found = names_.find(name.substr(0, end));
            if (found == names_.end())
                in_.location().refuse("{} is not in the name map", quote(name));
            name.replace(0, end, found->second);
        }
        // If the file has no closing bus delimiter, the index runs to the name's end.
        const std::size_t open = name.rfind(bus_[0]);
        if (bus_.size() == 1 && open != std::string::npos && open > 0 && name[open - 1] != '\\' &&
            to_integer(name.substr(open + 1)))
            name.replace(open, 1, "[") += ']';
        for (std::size_t i = 0; i < name.size(); ++i) {
            char& c = name[i];
            if (c == '\\')
                ++i;
            else if (c == divider_)
                c = '/';
            else if (bus_.size() > 1)
                c = c == bus_[0] ? '[' : c == bus_[1] ? ']' : c;
        }
        return canonical_name(name.substr(name.starts_with('/') ? 1 : 0));
    }

    /// Reads a capacitance. From a best:typical:worst triplet, it takes the typical value.
    double capacitance_ff() {
        const Location at = in_.location();
        const std::string text = in_.take();
        const std::vector<std::string> parts = split(text, ":");
        const std::optional<double> value = parts.size() == 1 || parts.size() == 3
                                                ? to_real(parts[parts.size() / 2])
                                                : std::nullopt;
        if (unit_ff_ == 0) at.refuse("the header gives no *C_UNIT");
        if (!value || std::abs(*value) * unit_ff_ * scale_ > most_net_ff)
            at.refuse("{} is not a capacitance", quote(text));
        return *value * unit_ff_ * scale_;
    }

    static void lies_on(FileNet& entry, NetId net) {
        entry.contradicts = entry.contradicts || entry.net.value_or(net) != net;
        entry.net = net;
    }

    /// Returns the library pin that a node names, or null if the design lacks it. It also notes in
    /// `entry` which net the pin is on.
    const liberty::Pin* find_pin(const std::string& node, FileNet& entry) {
        const std::size_t mark = node.rfind(delimiter_);
        const auto cell =
            mark == std::string::npos ? cells_.end() : cells_.find(plain(node.substr(0, mark)));
        if (cell == cells_.end()) return nullptr;
        const std::string name = plain(node.substr(mark + 1));
        if (const std::vector<CellPin> pins = pins_named(netlist_, cell->second, name);
            !pins.empty()) {
            lies_on(entry, pins[0].net(netlist_));
            return &pins[0].pin(netlist_);
        }
        const liberty::Cell& whole = whole_cell(netlist_, netlist_.instances[cell->second]);
        entry.contradicts = entry.contradicts || std::ranges::count(whole.supply_pins, name) == 0;
        return nullptr;
    }

    void read_pin(FileNet& entry) {
        const liberty::Pin* pin = find_pin(in_.take(), entry);
        const bool input = in_.take() != "O";
        double load_ff = pin != nullptr ? pin->mean_capacitance_ff() : 0;
        while (in_.word() == "*C" || in_.word() == "*L" || in_.word() == "*S" ||
               in_.word() == "*D") {
            if (in_.take() == "*L") {
                const double library_ff = std::exchange(load_ff, capacitance_ff());
                if (library_ff > 0 && load_ff > 0) {
                    log_ratios_ += std::log10(load_ff / library_ff);
                    ++compared_pins_;
                }
            }
            values();
        }
        if (input ? with_inputs_ : with_outputs_) entry.pins_ff += load_ff;
    }

    /// Each *CAP entry is an index, one or two nodes, and a value. The word after the first node is
    /// the value if it reads as a number, and otherwise the second node.
    void read_capacitors(FileNet& entry) {
        const auto is_number = [](const std::string& word) {
            const std::vector<std::string> parts = split(word, ":");
            return parts.size() % 2 == 1 && std::ranges::all_of(parts, [](const std::string& part) {
                       return to_real(part).has_value();
                   });
        };
        while (in_.at_value()) {
            in_.take();
            in_.take();
            if (in_.at_value() && !is_number(in_.word())) in_.take();
            entry.listed_ff += capacitance_ff();
            if (!in_.accept("*SC")) continue;
            while (in_.at_value() && in_.word().find(':') != std::string::npos) in_.take();
        }
    }

    void read_net() {
        const Location at = in_.location();
        const std::string name = plain(in_.take());
        const double total_ff = capacitance_ff();
        if (total_ff < 0) at.refuse("the net {} has a negative capacitance", quote(name));
        FileNet entry;
        if (const auto found = nets_.find(name); found != nets_.end()) entry.net = found->second;
        bool has_pins = false;
        while (!in_.accept("*END")) {
            const std::string keyword = in_.take();
            if (keyword == "*D_NET" || keyword == "*R_NET")
                at.refuse("the net {} has no *END", quote(name));
            if (keyword == "*I") read_pin(entry);
            if (keyword == "*CAP") read_capacitors(entry);
            has_pins = has_pins || keyword == "*I" || keyword == "*P";
        }
        // A net with nothing on it, such as an unused port's, says nothing about the design.
        if (!entry.net && !has_pins && total_ff == 0) return;
        ++file_nets_;
        if (!entry.net || entry.contradicts) {
            if (strangers_++ == 0) first_stranger_ = {at, name};
        } else if (*entry.net >= first_net) {
            // Some tools leave coupling out of the total, and others leave small capacitors out of
            // the list.
            std::optional<float>& load_ff = result_.net_ff[*entry.net];
            load_ff =
                load_ff.value_or(0) +
                static_cast<float>(std::max({0.0, total_ff - entry.pins_ff, entry.listed_ff}));
        }
    }

    void check_design() {
        if (file_nets_ == 0) in_.location().refuse("the file holds no net");
        const auto& [at, name] = first_stranger_;
        const bool renamed =
            !design_.empty() && canonical_name(design_) != canonical_name(netlist_.name);
        const std::string strangers =
            fmt::format("{} of its {} nets, such as {}, are not in {} or are wired otherwise there",
                        strangers_, file_nets_, quote(name), quote(netlist_.name));
        if (static_cast<double>(strangers_) >
            (renamed ? 0 : most_strangers * static_cast<double>(file_nets_)))
            at.refuse("the file is for another design{}: {}; give the netlist that was routed",
                      renamed ? ", " + quote(design_) : "", strangers);
        if (strangers_ > 0)
            result_.warnings.push_back(
                fmt::format("{}:{}: {}, and are left out", at.file, at.line, strangers));
        if (renamed)
            result_.warnings.push_back(
                fmt::format("{} names the design {}, but all its nets fit {}", in_.location().file,
                            quote(design_), quote(netlist_.name)));
    }

    void check_pin_loads() const {
        const double decades =
            log_ratios_ / static_cast<double>(std::max<std::size_t>(compared_pins_, 1));
        if (std::abs(decades) <= std::log10(most_pin_load_ratio)) return;
        Location{in_.location().file}.refuse(
            "its pin loads (*L) are {:.2g} times the library's, so its *C_UNIT is probably wrong, "
            "as qflow's is; correct that line, "
            "or give --spef-scale {:g}; --spef-scale 1 takes the file as it is",
            std::pow(10, decades), std::pow(10, -std::round(decades)));
    }

    SpefLexer in_;
    const Netlist& netlist_;
    Spef result_;
    std::unordered_map<std::string, NetId> nets_;
    std::unordered_map<std::string, std::uint32_t> cells_;
    /// The name map, keyed by indices such as *12.
    std::unordered_map<std::string, std::string> names_;
    std::string design_;
    char divider_ = '/';
    char delimiter_ = ':';
    std::string bus_ = "[]";
    double unit_ff_ = 0;
    double scale_ = 1;
    bool with_inputs_ = false; ///< Whether a net's total includes the loads of input pins.
    /// Whether a net's total includes the loads of output pins.
    bool with_outputs_ = false;
    std::size_t file_nets_ = 0;
    std::size_t strangers_ = 0;
    std::pair<Location, std::string> first_stranger_;
    double log_ratios_ = 0;
    std::size_t compared_pins_ = 0;
};

} // namespace

Spef read_spef(TextStream stream, const Netlist& netlist, std::optional<double> scale) {
    return SpefReader(std::move(stream), netlist).read(scale);
}

} // namespace flmagen
