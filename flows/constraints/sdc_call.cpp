#include "flows/constraints/sdc_call.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "liberty/library.hpp"

#include <cmath>

namespace flmagen {

SdcCall::SdcCall(const TclWords& words, const std::string& flags, std::size_t least,
                 std::size_t most)
    : name(words[0]) {
    const TclWords known = split(flags + " -quiet -comment=", " ");
    for (std::size_t i = 1; i < words.size(); ++i) {
        const std::string& word = words[i];
        if (word.size() < 2 || word[0] != '-' || !is_letter(word[1])) {
            values.push_back(word);
            continue;
        }
        TclWords fitting;
        for (const std::string& flag : known)
            if (flag.starts_with(word)) fitting.push_back(flag);
        for (const std::string& flag : known)
            if (flag == word || flag == word + "=") fitting = {flag};
        if (fitting.size() != 1)
            throw InputError("flmagen does not know the flag {} of {}", quote(word), name);
        TclWords& held = given_[fitting[0].substr(0, fitting[0].find('='))];
        if (!fitting[0].ends_with('=')) continue;
        if (++i == words.size()) throw InputError("{} {} needs a value", name, word);
        held.push_back(words[i]);
    }
    if (values.size() < least || values.size() > most)
        throw InputError("{} has too {} arguments", name, values.size() < least ? "few" : "many");
}

TclWords SdcCall::all(const std::string& flag) const {
    return has(flag) ? given_.at(flag) : TclWords();
}

std::string SdcCall::text(const std::string& flag) const {
    if (!has(flag)) throw InputError("{} needs {}", name, flag);
    return given_.at(flag).back();
}

double SdcCall::number(const std::string& word) const {
    constexpr double largest = 1e12; // a second, in the smallest usual unit
    const std::optional<double> value = to_real(trim(word));
    if (!value || std::abs(*value) > largest)
        throw InputError("{} needs a number of up to {:g} in place of {}", name, largest,
                         quote(word));
    return *value;
}

std::vector<int> SdcCall::edges() const {
    if (has("-rise") == has("-fall")) return {liberty::fall, liberty::rise};
    return {has("-rise") ? liberty::rise : liberty::fall};
}

} // namespace flmagen
