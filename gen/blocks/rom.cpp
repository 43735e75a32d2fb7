#include "gen/blocks/rom.hpp"

#include <algorithm>

namespace flmagen {
namespace {

/// The number of columns in each of quiet_rom's groups. A group costs one OR input for each entry,
/// and each of its columns costs one for half of the group's bit patterns. These sizes balance the
/// two costs.
int usual_group(std::size_t entries) {
    return entries > 1400 ? 7 : entries > 700 ? 6 : entries > 300 ? 5 : entries > 48 ? 4 : 3;
}
/// Below this many entries, the search starts from a multiplexer tree.
constexpr std::size_t fewest_quiet_entries = 65;

/// A one-hot address decoder, with a word line for each address. Unused lines are later removed as
/// dead logic.
Word decoded(Builder& b, const Word& address) {
    if (address.empty()) return {high};
    if (address.size() == 1) return {!address[0], address[0]};
    const int half = width_of(address) / 2;
    const Word lower = decoded(b, resized(address, half));
    Word lines;
    for (const Signal upper : decoded(b, shifted(address, -half)))
        for (const Signal line : lower) lines.push_back(b.both(upper, line));
    return lines;
}

std::size_t place_of(const RomContents& contents, std::size_t entry, std::size_t places) {
    return (entry + static_cast<std::size_t>(contents.first)) & (places - 1);
}

Word multiplexed(Builder& b, const Word& address, const RomContents& contents) {
    const std::size_t places = std::size_t{1} << address.size();
    std::vector<Integer> table(places);
    for (std::size_t i = 0; i < places; ++i) {
        // An unused address repeats the entry at the address without its top bit, which saves a
        // multiplexer.
        std::size_t source = i;
        while (source >= contents.entries.size()) source -= std::bit_floor(source);
        table[place_of(contents, i, places)] = contents.entries[source];
    }
    return lookup(b, address, table, contents.width);
}

/// A decoder and an OR plane. It is "quiet" because few nets toggle when the address changes: one
/// word line falls and one rises. The columns are taken `group` at a time. Within a group, the word
/// lines whose entries share a bit pattern are ORed into one class. Each column is an OR of
/// classes, and the commonest pattern is the default, which needs no class.
Word quiet_rom(Builder& b, const Word& address, const RomContents& contents, int group) {
    const std::vector<Integer>& entries = contents.entries;
    const Word lines = decoded(b, address);
    Word word = constant(entries[0], contents.width);
    std::vector<int> varying;
    for (int column = 0; column < contents.width; ++column)
        if (std::ranges::any_of(entries, [&](const Integer& entry) {
                return flma::bit(entry, column) != flma::bit(entries[0], column);
            }))
            varying.push_back(column);
    for (std::span<const int> rest = varying; !rest.empty();) {
        const auto groups = flma::divided_up<std::size_t>(rest.size(), group);
        const std::span<const int> columns = rest.first(rest.size() / groups);
        rest = rest.subspan(columns.size());
        std::vector<Word> classes(std::size_t{1} << columns.size());
        for (std::size_t i = 0; i < entries.size(); ++i) {
            std::size_t pattern = 0;
            for (std::size_t c = 0; c < columns.size(); ++c)
                pattern |= std::size_t{flma::bit(entries[i], columns[c])} << c;
            classes[pattern].push_back(lines[place_of(contents, i, lines.size())]);
        }
        const auto commonest = static_cast<std::size_t>(
            std::ranges::max_element(classes, {}, &Word::size) - classes.begin());
        Word met;
        for (const Word& members : classes) met.push_back(any(b, members));
        for (std::size_t c = 0; c < columns.size(); ++c) {
            Word differing;
            for (std::size_t pattern = 0; pattern < met.size(); ++pattern)
                if (((pattern ^ commonest) >> c & 1) != 0) differing.push_back(met[pattern]);
            word[columns[c]] = (commonest >> c & 1) != 0 ? !any(b, differing) : any(b, differing);
        }
    }
    return word;
}

} // namespace

Word rom(Builder& b, Choices& choices, const std::string& name, const Word& address,
         const RomContents& contents) {
    const std::size_t entries = contents.entries.size();
    const int option = choices.pick(name, {"multiplexers", "quiet", "quiet-wide"},
                                    entries < fewest_quiet_entries ? 0 : 1);
    return option == 0 ? multiplexed(b, address, contents)
                       : quiet_rom(b, address, contents, usual_group(entries) + option - 1);
}

} // namespace flmagen
