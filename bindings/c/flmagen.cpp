// The functions of flmagen.h, each of which checks its pointers and catches what the unit throws.
#include "base/text.hpp"
#include "boundary.hpp"
#include "open_unit.hpp"

using flmagen::bindings::guarded;
using flmagen::bindings::or_null;
using flmagen::bindings::required;

namespace {

/// Splits at blanks outside quotes, and drops the quotes.
std::vector<std::string> split_flags(std::string_view text) {
    std::vector<std::string> words;
    bool in_word = false;
    char open_quote = 0;
    for (const char c : text) {
        if (open_quote == 0 && flmagen::is_space(c)) {
            in_word = false;
            continue;
        }
        if (!std::exchange(in_word, true)) words.emplace_back();
        if (open_quote == 0 && (c == '\'' || c == '"'))
            open_quote = c;
        else if (c == open_quote)
            open_quote = 0;
        else
            words.back() += c;
    }
    if (open_quote != 0)
        throw flmagen::InputError("a quote is not closed in {}", flmagen::quote(text));
    return words;
}

const flmagen::bindings::PortWords& port_of(const flmagen_unit* unit, const char* port) {
    return required(unit, "unit")->port(required(port, "port"));
}

} // namespace

const char* flmagen_version() { return FLMAGEN_VERSION; }

flmagen_unit* flmagen_open(const char* flags) {
    return or_null([&] { return new flmagen_unit(split_flags(required(flags, "flags"))); });
}

flmagen_unit* flmagen_open_arguments(size_t count, const char* const* arguments) {
    return or_null([&] {
        std::vector<std::string> flags;
        for (std::size_t i = 0; i < count; ++i)
            flags.emplace_back(required(required(arguments, "arguments")[i], "arguments"));
        return new flmagen_unit(flags);
    });
}

void flmagen_close(flmagen_unit* unit) { delete unit; }

const flmagen_info* flmagen_describe(const flmagen_unit* unit) {
    return or_null([&] { return &required(unit, "unit")->info(); });
}

const flmagen_port* flmagen_find_port(const flmagen_unit* unit, const char* port) {
    return or_null([&] {
        const std::size_t place = required(unit, "unit")->place_of(required(port, "port"));
        return &unit->record(place);
    });
}

flmagen_status flmagen_encode(const flmagen_unit* unit, const char* port, const double* numbers,
                              size_t count, uint64_t* words) {
    return guarded([&] {
        const auto& found = port_of(unit, port);
        for (std::size_t i = 0; i < count; ++i)
            found.encode(required(numbers, "numbers")[i],
                         required(words, "words") + i * found.limbs());
    });
}

flmagen_status flmagen_decode(const flmagen_unit* unit, const char* port, const uint64_t* words,
                              size_t count, double* numbers) {
    return guarded([&] {
        const auto& found = port_of(unit, port);
        for (std::size_t i = 0; i < count; ++i)
            required(numbers, "numbers")[i] =
                found.decode(found.checked(required(words, "words"), i));
    });
}

flmagen_status flmagen_parse(const flmagen_unit* unit, const char* port, const char* text,
                             uint64_t* word) {
    return guarded(
        [&] { port_of(unit, port).parse(required(text, "text"), required(word, "word")); });
}

const char* flmagen_print(const flmagen_unit* unit, const char* port, const uint64_t* word) {
    thread_local std::string text;
    return or_null([&] {
        const auto& found = port_of(unit, port);
        text = found.print(found.checked(required(word, "word"), 0));
        return text.c_str();
    });
}

flmagen_status flmagen_evaluate(const flmagen_unit* unit, const uint64_t* const* operands,
                                size_t operations, size_t terms, uint64_t* const* results) {
    return guarded([&] {
        required(unit, "unit")
            ->evaluate(required(operands, "operands"), operations, terms,
                       required(results, "results"));
    });
}

flmagen_status flmagen_matmul(const flmagen_unit* unit, const uint64_t* a, const uint64_t* b,
                              size_t rows, size_t terms, size_t columns, uint64_t* const* results) {
    return guarded([&] {
        required(unit, "unit")
            ->multiply(a, b, {rows, terms, columns}, required(results, "results"));
    });
}
