// The arguments of one SDC command.
#pragma once

#include "flows/tools/tcl.hpp"

namespace flmagen {

/// Flags may stand anywhere, and be cut short where that leaves no doubt.
class SdcCall {
public:
    /// `flags` lists the command's, as in "-name= -add", where = marks one that takes a value.
    /// Refuses any other, and a count of values outside `least` to `most`.
    SdcCall(const TclWords& words, const std::string& flags, std::size_t least, std::size_t most);

    [[nodiscard]] bool has(const std::string& flag) const { return given_.contains(flag); }
    /// Each value of a flag, in order.
    [[nodiscard]] TclWords all(const std::string& flag) const;
    /// The last; it must be there.
    [[nodiscard]] std::string text(const std::string& flag) const;
    [[nodiscard]] double number(const std::string& word) const;
    /// The edges that -rise and -fall select.
    [[nodiscard]] std::vector<int> edges() const;
    /// Whether it is for hold checks alone, which are not made.
    [[nodiscard]] bool only_for_hold() const {
        return (has("-min") || has("-hold")) && !has("-max") && !has("-setup");
    }

    std::string name;
    TclWords values;

private:
    std::map<std::string, TclWords> given_;
};

} // namespace flmagen
