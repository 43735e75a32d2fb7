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

/// What applies if a flag is left out: a number, or words for the help.
struct Default {
    Default() = default;
    Default(int value) : number(value), words(std::to_string(value)) {}
    Default(const char* words) : words(words) {}
    Default(std::string words) : words(std::move(words)) {}

    std::optional<int> number;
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
    std::string unit{};        ///< Of a real number.
    char letter = 0;           ///< Of its short form.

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

    /// "4..256", "a|b", the placeholder, or nothing.
    [[nodiscard]] std::string range() const;
    /// Throws InputError for a value that the flag does not take.
    void check(const std::string& value) const;
};

/// What the user typed, by flag without its dashes. A flag that is set has the text "true".
using Arguments = std::map<std::string, std::string>;
inline constexpr const char* repeat_mark = "+";
using ArgumentLists = std::map<std::string, std::vector<std::string>>;

/// Throws the InputError for a flag that would be ignored.
[[noreturn]] void refuse_idle_flag(const std::string& name, const std::string& because);

struct RealRange {
    double least;
    double most;
    const char* unit;
};

/// Ties flags to the fields of a record of options. A field's first value is its flag's default.
class FlagBinder {
public:
    void bind(Flag flag, bool& field);
    void bind(Flag flag, std::string& field);
    void bind(Flag flag, std::vector<std::string>& field);
    void bind(Flag flag, std::optional<int>& field);
    void bind(Flag flag, int& field);
    /// A seed, which has more bits than an int.
    void bind(Flag flag, std::uint64_t& field);
    void bind(Flag flag, RealRange range, std::optional<double>& field);
    void bind(Flag flag, RealRange range, double& field);

    /// `names` are those of the enumeration's values, in order.
    template <class Enum>
    void bind_choice(std::string name, std::string help, const std::vector<std::string>& names,
                     Enum& field) {
        const auto first = static_cast<std::size_t>(field);
        add_choice(Flag::choice(std::move(name), std::move(help),
                                first < names.size() ? names[first] : "", names),
                   [&field](std::size_t index) { field = static_cast<Enum>(index); });
    }

    /// The same, for a flag that has no default value.
    template <class Enum>
    void bind_choice(const Flag& flag, std::optional<Enum>& field) {
        add_choice(flag, [&field](std::size_t index) { field = static_cast<Enum>(index); });
    }
    /// `store` gets each value of a repeated flag, and may refuse it.
    void bind_each(Flag flag, const std::function<void(const std::string&)>& store);

    /// Checks and stores the arguments that are its own, and removes them.
    void take(Arguments& arguments, const ArgumentLists& lists) const;
    [[nodiscard]] const std::vector<Flag>& flags() const { return flags_; }

private:
    using Store = std::function<void(const std::string&)>;

    void add(Flag flag, Store store);
    void add_choice(const Flag& flag, const std::function<void(std::size_t)>& store);

    std::vector<Flag> flags_;
    std::vector<Store> stores_;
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

/// Arguments that have been checked against flags which are known only at run time, as a unit's.
class Parameters {
public:
    Parameters(const std::string& unit, std::vector<Flag> flags, Arguments arguments);

    [[nodiscard]] bool has(const std::string& name) const { return given_.contains(name); }
    [[nodiscard]] std::optional<int> integer(const std::string& name) const;
    /// The value given, or else the flag's default, which must be a number.
    [[nodiscard]] int number(const std::string& name) const;
    /// The place among the flag's choices of the one given, or else of its default. The first is
    /// taken where the unit has no such flag.
    template <class Enum = std::size_t>
    [[nodiscard]] Enum choice(const std::string& name) const {
        return static_cast<Enum>(choice_index(name));
    }
    /// The text given, or else the default's words.
    [[nodiscard]] std::string text(const std::string& name) const;
    /// Throws if the parameter was given, since it would be ignored.
    void forbid(const std::string& name, const std::string& because) const;

private:
    [[nodiscard]] Flag flag(const std::string& name) const;
    [[nodiscard]] std::size_t choice_index(const std::string& name) const;

    std::vector<Flag> flags_;
    Arguments given_;
};

} // namespace flmagen
