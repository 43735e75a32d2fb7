#include "base/flags.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <algorithm>

namespace flmagen {
namespace {

double real_value(const std::string& name, RealRange range, const std::string& text) {
    const std::optional<double> value = to_real(text);
    if (!value || *value < range.least || *value > range.most)
        throw InputError("--{} must be a number of {} from {} to {}, not {}", name, range.unit,
                         range.least, range.most, quote(text));
    return *value;
}

int checked_integer(const std::string& text) {
    return static_cast<int>(to_integer(text).value_or(0));
}

} // namespace

Flag Flag::on_off(std::string name, std::string help) {
    return {.name = std::move(name), .help = std::move(help), .kind = Kind::on_off};
}

Flag Flag::choice(std::string name, std::string help, Default otherwise,
                  std::vector<std::string> choices) {
    return {.name = std::move(name),
            .help = std::move(help),
            .otherwise = std::move(otherwise),
            .kind = Kind::choice,
            .choices = std::move(choices)};
}

Flag Flag::text(std::string name, std::string placeholder, std::string help, Default otherwise) {
    return {.name = std::move(name),
            .help = std::move(help),
            .otherwise = std::move(otherwise),
            .kind = Kind::text,
            .placeholder = std::move(placeholder)};
}

Flag Flag::verbatim(std::string name, std::string placeholder, std::string help,
                    Default otherwise) {
    Flag flag =
        text(std::move(name), std::move(placeholder), std::move(help), std::move(otherwise));
    flag.kind = Kind::verbatim;
    return flag;
}

Flag Flag::list(std::string name, std::string placeholder, std::string help) {
    Flag flag = text(std::move(name), std::move(placeholder) + "...", std::move(help));
    flag.kind = Kind::list;
    return flag;
}

Flag Flag::repeated(std::string name, std::string placeholder, std::string help) {
    Flag flag = text(std::move(name), std::move(placeholder), std::move(help));
    flag.kind = Kind::repeated;
    return flag;
}

Flag Flag::or_letter(char short_form) const {
    Flag flag = *this;
    flag.letter = short_form;
    return flag;
}

std::string Flag::range() const {
    if (kind == Kind::integer) return fmt::format("{}..{}", least, most);
    return kind == Kind::choice ? join(choices, "|") : placeholder;
}

void Flag::check(const std::string& value) const {
    if ((kind == Kind::verbatim && value.empty()) ||
        (kind == Kind::repeated && split(value, repeat_mark).empty()))
        throw InputError("--{} needs a value", name);
    if (kind == Kind::choice && std::ranges::find(choices, value) == choices.end())
        throw InputError("--{} must be one of {}, not {}{}", name, join(choices, ", "),
                         quote(value), spelling_hint(value, choices));
    const std::optional<std::int64_t> number = to_integer(value);
    if (kind == Kind::integer && (!number || *number < least || *number > most))
        throw InputError("--{} must be a whole number from {} to {}, not {}", name, least, most,
                         quote(value));
}

void refuse_idle_flag(const std::string& name, const std::string& because) {
    throw InputError("--{} has no effect {}; leave it out", name, because);
}

void FlagBinder::add(Flag flag, Store store) {
    flags_.push_back(std::move(flag));
    stores_.push_back(std::move(store));
}

void FlagBinder::add_choice(const Flag& flag, const std::function<void(std::size_t)>& store) {
    add(flag, [names = flag.choices, store](const std::string& text) {
        store(std::ranges::find(names, text) - names.begin());
    });
}

void FlagBinder::bind_each(Flag flag, const std::function<void(const std::string&)>& store) {
    add(std::move(flag), [store](const std::string& text) {
        for (const std::string& value : split(text, repeat_mark)) store(value);
    });
}

void FlagBinder::bind(Flag flag, bool& field) {
    add(std::move(flag), [&field](const std::string& text) { field = text != "false"; });
}

void FlagBinder::bind(Flag flag, std::string& field) {
    add(std::move(flag), [&field](const std::string& text) { field = text; });
}

void FlagBinder::bind(Flag flag, std::vector<std::string>& field) {
    add(std::move(flag), [&field](const std::string& text) { field.push_back(text); });
}

void FlagBinder::bind(Flag flag, std::optional<int>& field) {
    add(std::move(flag), [&field](const std::string& text) { field = checked_integer(text); });
}

void FlagBinder::bind(Flag flag, int& field) {
    if (flag.otherwise.words.empty()) flag.otherwise = field;
    add(std::move(flag), [&field](const std::string& text) { field = checked_integer(text); });
}

void FlagBinder::bind(Flag flag, std::uint64_t& field) {
    flag.otherwise = std::to_string(field);
    add(flag, [&field, name = flag.name](const std::string& text) {
        const std::int64_t number = to_integer(text).value_or(-1);
        if (number < 0)
            throw InputError("--{} must be a whole number from 0 to 2^63 - 1, not {}", name,
                             quote(text));
        field = number;
    });
}

void FlagBinder::bind(Flag flag, RealRange range, std::optional<double>& field) {
    flag.unit = range.unit;
    add(flag, [&field, range, name = flag.name](const std::string& text) {
        field = real_value(name, range, text);
    });
}

void FlagBinder::bind(Flag flag, RealRange range, double& field) {
    flag.unit = range.unit;
    flag.otherwise = fmt::format("{:g}", field);
    add(flag, [&field, range, name = flag.name](const std::string& text) {
        field = real_value(name, range, text);
    });
}

void FlagBinder::refuse_when(const std::function<std::string()>& why_idle,
                             const std::function<void()>& bind_some) {
    std::size_t index = flags_.size();
    for (bind_some(); index < flags_.size(); ++index)
        idle_checks_.emplace_back(flags_[index].name, why_idle);
}

void FlagBinder::take(Arguments& arguments, const ArgumentLists& lists) const {
    const Arguments given = arguments;
    for (std::size_t i = 0; i < flags_.size(); ++i) {
        if (const auto list = lists.find(flags_[i].name); list != lists.end())
            std::ranges::for_each(list->second, stores_[i]);
        if (const auto entry = arguments.extract(flags_[i].name)) {
            flags_[i].check(entry.mapped());
            if (flags_[i].kind == Flag::Kind::list)
                std::ranges::for_each(split(entry.mapped(), list_mark), stores_[i]);
            else
                stores_[i](entry.mapped());
        }
    }
    for (const auto& [name, why_idle] : idle_checks_)
        if (const std::string why = given.contains(name) ? why_idle() : ""; !why.empty())
            refuse_idle_flag(name, why);
}

} // namespace flmagen
