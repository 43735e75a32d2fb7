// Flags: how they are described, checked, and bound to typed fields.
#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace flmagen {

/// A flag's default, as the help text describes it.
struct Default {
    Default() = default;
    Default(int value) : words(std::to_string(value)) {}
    Default(const char* words) : words(words) {}
    Default(std::string words) : words(std::move(words)) {}

    std::string words;
};

struct Flag {
    enum class Kind {
        integer,
        on_off,
        choice,
        text,
        verbatim, ///< A name or a path, which is never empty, and which a sweep does not split.
        list,     ///< Several values; the flag may be repeated.
        repeated, ///< One value each time. Arguments holds them all, joined by `repeat_mark`.
    };

    std::string name;
    std::string help;
    Default otherwise{};
    int least = 0;
    int most = 0;
    Kind kind = Kind::integer;
    std::vector<std::string> choices{};
    std::string placeholder{}; ///< Stands for the value in the help.
    std::string unit{};        ///< The unit of a real-valued flag.
    char letter = 0;           ///< The letter of the flag's short form, or 0.

    static Flag on_off(std::string name, std::string help);
    static Flag choice(std::string name, std::string help, Default otherwise,
                       std::vector<std::string> choices);
    static Flag text(std::string name, std::string placeholder, std::string help,
                     Default otherwise = {});
    static Flag verbatim(std::string name, std::string placeholder, std::string help,
                         Default otherwise = {});
    static Flag list(std::string name, std::string placeholder, std::string help);
    static Flag repeated(std::string name, std::string placeholder, std::string help);
    [[nodiscard]] Flag or_letter(char short_form) const;

    /// The accepted values as the help shows them: "4..256", "a|b", the placeholder, or nothing.
    [[nodiscard]] std::string range() const;
    /// Throws InputError for a value that the flag does not take.
    void check(const std::string& value) const;
};

/// The values that the user typed, keyed by the flag's name without its dashes. An on/off flag that
/// is set has the value "true".
using Arguments = std::map<std::string, std::string>;
inline constexpr const char* repeat_mark = "+";
/// A list flag that is a unit's parameter is stored in Arguments too, with this between its values.
inline constexpr const char* list_mark = "\n";
using ArgumentLists = std::map<std::string, std::vector<std::string>>;

/// Throws the InputError for a flag that would be ignored.
[[noreturn]] void refuse_idle_flag(const std::string& name, const std::string& because);

struct RealRange {
    double least;
    double most;
    const char* unit;
};

/// The values of a choice, each with the name that users give it.
template <class T>
using NamedValues = std::vector<std::pair<std::string, T>>;

/// Empty if the value has no name.
template <class T>
std::string name_in(const NamedValues<T>& values, const T& value) {
    for (const auto& [name, named] : values)
        if (named == value) return name;
    return "";
}

/// Ties flags to the fields of a record of options. A field's initial value is its flag's default.
class FlagBinder {
public:
    void bind(Flag flag, bool& field);
    void bind(Flag flag, std::string& field);
    void bind(Flag flag, std::vector<std::string>& field);
    void bind(Flag flag, std::optional<int>& field);
    void bind(Flag flag, int& field);
    /// Binds a seed, which has more bits than an int.
    void bind(Flag flag, std::uint64_t& field);
    void bind(Flag flag, RealRange range, std::optional<double>& field);
    void bind(Flag flag, RealRange range, double& field);

    /// Binds a choice among named values. The flag's default is the name of the field's value.
    template <class T>
    void bind_named(const std::string& name, const std::string& help, const NamedValues<T>& values,
                    T& field) {
        add_named(Flag::choice(name, help, name_in(values, field), {}), values, field);
    }
    /// Binds a choice whose field stays empty unless the flag is given. `otherwise` describes the
    /// default in the help.
    template <class T>
    void bind_named(std::string name, std::string help, Default otherwise,
                    const NamedValues<T>& values, std::optional<T>& field) {
        add_named(Flag::choice(std::move(name), std::move(help), std::move(otherwise), {}), values,
                  field);
    }

    /// Calls `bind_some`, which binds flags that other options can make ineffective. Once all
    /// fields are stored, `why_idle` returns the reason, such as "without --place", and any of
    /// those flags that was given is refused. It returns an empty string if the flags do have an
    /// effect.
    void refuse_when(const std::function<std::string()>& why_idle,
                     const std::function<void()>& bind_some);

    /// `store` gets each value of a repeated flag, and may refuse it.
    void bind_each(Flag flag, const std::function<void(const std::string&)>& store);

    /// Checks and stores the arguments of the bound flags, and removes them from `arguments`.
    void take(Arguments& arguments, const ArgumentLists& lists) const;
    [[nodiscard]] const std::vector<Flag>& flags() const { return flags_; }

private:
    using Store = std::function<void(const std::string&)>;

    void add(Flag flag, Store store);
    void add_choice(const Flag& flag, const std::function<void(std::size_t)>& store);

    template <class T, class Field>
    void add_named(Flag flag, const NamedValues<T>& values, Field& field) {
        for (const auto& entry : values) flag.choices.push_back(entry.first);
        add_choice(flag, [&field, values](std::size_t index) { field = values[index].second; });
    }

    std::vector<Flag> flags_;
    std::vector<Store> stores_;
    /// Each entry is a flag's name and its `why_idle`.
    std::vector<std::pair<std::string, std::function<std::string()>>> idle_checks_;
};

template <class Options>
concept Bindable = requires(Options options, FlagBinder binder) {
    options.bind(binder);
};

template <Bindable Options>
std::vector<Flag> flags_of() {
    Options options;
    FlagBinder binder;
    options.bind(binder);
    return binder.flags();
}

template <Bindable Options>
Options take_options(Arguments& arguments, const ArgumentLists& lists = {}) {
    Options options;
    FlagBinder binder;
    options.bind(binder);
    binder.take(arguments, lists);
    return options;
}

} // namespace flmagen
