#include "flows/library/run_name.hpp"

#include "base/files.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <set>

namespace flmagen {

std::string library_flags(const LibrarySource& source) {
    std::string text = source.custom ? " --liberty" : " --pdk " + shell_word(source.pdk.name);
    for (const std::filesystem::path& file :
         std::set(source.pdk.files.begin(), source.pdk.files.end()))
        if (source.custom) text += " " + shell_word(file);
    for (const std::string& pattern : source.dont_use) text += " --dont-use " + shell_word(pattern);
    return text;
}

std::filesystem::path default_folder(const std::string& stem, Arguments flags,
                                     const LibrarySource& source) {
    constexpr std::size_t longest = 100;
    flags.erase("unit");
    if (source.pdk.name != "asap7") flags["pdk"] = source.pdk.name;
    if (!source.dont_use.empty()) flags["dont-use"] = join(source.dont_use, "+");
    std::string name = stem;
    for (const auto& [flag, value] : flags)
        name += "_" + flag +
                (value == "true" ? ""
                                 : (value.empty() || is_digit(value[0]) ? "" : "-") +
                                       std::filesystem::path(value).filename().string());
    std::ranges::replace_if(
        name, [](char c) { return !is_word_character(c) && c != '.' && c != '-'; }, '+');
    // Append a hash if the name loses information: the folders of files, the operators of a
    // formula, or the end of a long name.
    const std::string whole = stem + command_flags(flags) + library_flags(source);
    if (name.size() > longest || source.custom || flags.contains("f") ||
        whole.find('/') != std::string::npos)
        name = name.substr(0, longest) + "_" + sha256(whole).substr(0, 8);
    return "out/" + name;
}

} // namespace flmagen
