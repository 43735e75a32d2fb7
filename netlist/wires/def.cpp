#include "netlist/wires/def.hpp"

#include "base/text.hpp"

#include <cmath>
#include <set>

namespace flmagen {
namespace {

using DefWords = std::vector<std::string>;

class DefReader {
public:
    /// A statement runs up to its semicolon. A section's END line has no semicolon, so it appears
    /// at the start of the next statement.
    void read_statement(DefWords words) {
        while (words.size() >= 2 && words[0] == "END") {
            section_.clear();
            has_end_ = words[1] == "DESIGN";
            words.erase(words.begin(), words.begin() + 2);
        }
        if (words.size() < 2) return;
        if (words[0] == "UNITS") units_per_um_ = to_real(words.back()).value_or(0);
        if (words[0] == "ROW" && words.size() > 4) rows_um_.insert(microns(words[4], 0));
        if (words[0] != "-")
            section_ = words[0];
        else if (section_ == "COMPONENTS")
            read_component(words);
        else if (section_ == "NETS")
            read_net(words);
    }

    Def finish() && {
        if (!has_end_) throw InputError("the DEF file is cut short");
        if (!(units_per_um_ > 0) || rows_um_.size() < 2)
            throw InputError("the DEF file lacks its units or its rows");
        def_.row_height_um = *std::next(rows_um_.begin()) - *rows_um_.begin();
        return std::move(def_);
    }

private:
    /// In DEF, a * repeats the previous point's coordinate.
    [[nodiscard]] double microns(const std::string& word, double before_um) const {
        const std::optional<double> units = to_real(word);
        return units && units_per_um_ > 0 ? *units / units_per_um_ : before_um;
    }

    void read_component(const DefWords& words) {
        for (std::size_t i = 0; i + 3 < words.size(); ++i)
            if (words[i] == "PLACED" || words[i] == "FIXED")
                def_.corners[replace_all(words[1], "\\", "")] = {microns(words[i + 2], 0),
                                                                 microns(words[i + 3], 0)};
    }

    /// Each run of points after ROUTED or NEW is one wire. The net's pins come before those, and
    /// must be skipped because they are in parentheses too.
    void read_net(const DefWords& words) {
        bool is_clock = false;
        bool is_routed = false;
        std::optional<Spot> last;
        for (std::size_t i = 2; i + 2 < words.size(); ++i) {
            if (words[i] == "USE") is_clock = words[i + 1] == "CLOCK";
            if (words[i] == "ROUTED" || words[i] == "NEW") {
                is_routed = true;
                last.reset();
            }
            if (!is_routed || words[i] != "(" || words[i - 1] == "RECT") continue;
            const Spot before = last.value_or(Spot());
            const Spot point{microns(words[i + 1], before.x_um),
                             microns(words[i + 2], before.y_um)};
            if (last) def_.segments.push_back({before, point, is_clock});
            last = point;
        }
    }

    Def def_;
    double units_per_um_ = 0;
    std::set<double> rows_um_;
    std::string section_;
    bool has_end_ = false;
};

} // namespace

double Def::length_um() const {
    double sum_um = 0;
    for (const Segment& segment : segments)
        sum_um += std::abs(segment.to.x_um - segment.from.x_um) +
                  std::abs(segment.to.y_um - segment.from.y_um);
    return sum_um;
}

Def read_def(std::string_view text) {
    DefReader reader;
    while (!text.empty()) reader.read_statement(split(take_until(text, ";"), " \t\r\n"));
    return std::move(reader).finish();
}

} // namespace flmagen
