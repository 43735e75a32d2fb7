#include "netlist/activity/vcd.hpp"

#include "base/text.hpp"

#include <charconv>
#include <cmath>

namespace flmagen {
namespace {

constexpr std::int64_t max_variable_bits = 1 << 20;
constexpr long double max_dump_ticks = 1e17L; ///< 100 s
/// How many words after a keyword are kept. A $var needs only a few, and a $comment may have any
/// number.
constexpr std::size_t most_kept_arguments = 16;

} // namespace

VcdReader::VcdReader(TextStream stream) : stream_(std::move(stream)) {
    names_.file = stream_.name;
    std::uint32_t scope = 0;
    for (std::string keyword; keyword != "$enddefinitions";) {
        keyword = token();
        if (!keyword.empty() && !keyword.starts_with('$'))
            location().refuse("this is not a VCD header: {} is not a keyword", quote(keyword));
        const std::vector<std::string> words = arguments();
        if (keyword == "$var") declare(words, scope);
        if (keyword == "$scope" && !words.empty()) scope = names_.enter(scope, words.back(), line_);
        if (keyword == "$upscope") scope = names_.scopes[scope].parent;
        if (keyword == "$timescale") unit_ps_ = time_in_ps(join(words, "")).value_or(-1);
        if (unit_ps_ < 0)
            location().refuse("cannot read the time scale {}", quote(join(words, " ")));
    }
    if (unit_ps_ == 0) unit_ps_ = 1e12; // Verilog's default is a second
}

bool VcdReader::refill() {
    buffer_.erase(0, std::exchange(position_, 0));
    if (buffer_.size() > max_token_bytes)
        location().refuse("a word is longer than the limit of {} bytes", max_token_bytes);
    return stream_.append(buffer_);
}

/// Returns the next word, which is valid until the next call. It is empty at the end of the file.
std::string_view VcdReader::token() {
    for (;;) {
        const char* start = buffer_.data() + position_;
        const char* const limit = buffer_.data() + buffer_.size();
        for (; start < limit && static_cast<unsigned char>(*start) <= ' '; ++start)
            line_ += *start == '\n' ? 1 : 0;
        const char* end = start;
        while (static_cast<unsigned char>(*end) > ' ') ++end; // the string's terminator stops it
        const auto length = static_cast<std::size_t>(end - start);
        position_ = start - buffer_.data();
        if (end == limit && refill()) continue;
        position_ += length;
        return {buffer_.data() + position_ - length, length};
    }
}

std::vector<std::string> VcdReader::arguments() {
    std::vector<std::string> words;
    for (std::string_view word = token(); word != "$end"; word = token()) {
        if (word.empty()) location().refuse("the file ends too early; is it truncated?");
        if (words.size() < most_kept_arguments) words.emplace_back(word);
    }
    return words;
}

void VcdReader::declare(const std::vector<std::string>& words, std::uint32_t scope) {
    const std::int64_t width = words.size() >= 4 ? to_integer(words[1]).value_or(-1) : -1;
    if (width < 0 || width > max_variable_bits)
        location().refuse("a $var needs a type, a width of at most {}, a code and a name",
                          max_variable_bits);
    if (channel_of_.size() + width > SignalNames::max_bits)
        location().refuse("the file declares more than the limit of {} bits",
                          SignalNames::max_bits);
    std::uint32_t& index = variable_of(words[2]);
    if (index == none) {
        index = static_cast<std::uint32_t>(variables_.size());
        variables_.push_back(
            {static_cast<std::uint32_t>(channel_of_.size()), static_cast<std::uint32_t>(width)});
        channel_of_.resize(channel_of_.size() + width, none);
    }
    if (variables_[index].width != width)
        location().refuse("the code {} is declared with two widths", quote(words[2]));
    if (words[0].starts_with("real") || width == 0) return;
    names_.add(scope, join({words.begin() + 3, words.end()}, ""), static_cast<std::uint32_t>(width),
               variables_[index].first_source, line_);
}

/// Codes of up to three characters, which cover 830,000 variables, index a table.
std::uint32_t& VcdReader::variable_of(std::string_view code) {
    if (code.size() > 3) return by_long_code_.try_emplace(std::string(code), none).first->second;
    constexpr int last_digit = '~' - ' '; // the printable characters are the digits, from 1 on
    std::size_t number = 0;
    for (std::size_t i = code.size(); i-- > 0;)
        number = number * (last_digit + 1) +
                 std::min(static_cast<unsigned char>(code[i]) - ' ', last_digit);
    if (number >= by_short_code_.size()) by_short_code_.resize(number + 1, none);
    return by_short_code_[number];
}

const VcdReader::Variable& VcdReader::variable(std::string_view code) {
    if (code.empty()) location().refuse("a value has no code after it; is the file truncated?");
    const std::uint32_t index = variable_of(code);
    if (index == none) location().refuse("the code {} was not declared", quote(code));
    if (!time_) time_ = 0; // values before any time are those of time 0
    return variables_[index];
}

std::size_t VcdReader::follow(std::size_t source) {
    if (channel_of_[source] == none) {
        channel_of_[source] = static_cast<std::uint32_t>(channels.size());
        channels.emplace_back();
    }
    return channel_of_[source];
}

void VcdReader::set(std::uint32_t source, char value) {
    const std::uint32_t index = channel_of_[source];
    if (index == none) return;
    Channel& channel = channels[index];
    if (value != '0' && value != '1') {         // VHDL's weak levels count as levels
        value = static_cast<char>(value | ' '); // in lower case
        if (value != 'l' && value != 'h') {
            channel.known_from = unknown;
            return;
        }
        value = value == 'h' ? '1' : '0';
    }
    const bool level = value == '1';
    if (channel.known_from == unknown) {
        channel.known_from = now_;
        if (channel.level != level) channel.from_unknown.push_back(now_);
    }
    if (std::exchange(channel.level, level) == level) return;
    ++changes_;
    if (!channel.changes.empty() && channel.changes.back() == now_)
        channel.changes.pop_back();
    else
        channel.changes.push_back(now_);
}

void VcdReader::read_vector(std::string_view digits) {
    digits_.assign(digits);
    set_vector(variable(token()), digits_);
}

void VcdReader::set_vector(const Variable& target, std::string_view digits) {
    if (digits.empty() || digits.size() > target.width)
        location().refuse("a value of {} bits does not fit its variable of {}", digits.size(),
                          target.width);
    const char fill = digits[0] == '1' || digits[0] == 'H' || digits[0] == 'h' ? '0' : digits[0];
    for (std::uint32_t bit = 0; bit < target.width; ++bit)
        set(target.first_source + bit,
            bit < digits.size() ? digits[digits.size() - 1 - bit] : fill);
}

/// Handles a timestamp such as #120 or #2.5. Returns false if it is the first one, or repeats the
/// current time.
bool VcdReader::move_to_time(std::string_view word) {
    std::uint64_t whole = 0;
    const auto [end, error] = std::from_chars(word.data() + 1, word.data() + word.size(), whole);
    const std::string_view rest = word.substr(end - word.data());
    const bool has_fraction =
        rest.starts_with('.') && std::ranges::all_of(rest.substr(1), is_digit);
    const long double time = static_cast<long double>(whole) +
                             (has_fraction ? to_real("0" + std::string(rest)).value_or(0) : 0);
    if (error != std::errc() || !(rest.empty() || has_fraction) || time < time_.value_or(0))
        location().refuse("{} is not a time at or after the last; is the file truncated?",
                          quote(word));
    if (!time_) first_time_ = time;
    if (std::exchange(time_, time).value_or(time) == time) return false;
    const long double ticks = (time - first_time_) * ticks_per_unit_;
    if (ticks > max_dump_ticks) location().refuse("the time passes the limit of 100 s");
    now_ = std::max(now_ + 1, 1 + static_cast<Tick>(ticks + 0.5L));
    return true;
}

/// Reads the changes at the present time, and moves to the next; false at the end of the file.
bool VcdReader::read_time() {
    for (std::string_view word = token(); !word.empty(); word = token()) {
        switch (word[0]) {
        case '0':
        case '1':
        case 'x':
        case 'X':
        case 'z':
        case 'Z':
        case 'u':
        case 'U':
        case 'w':
        case 'W':
        case 'l':
        case 'L':
        case 'h':
        case 'H':
        case '-':
            if (const Variable& target = variable(word.substr(1)); target.width == 1)
                set(target.first_source, word[0]);
            else if (target.width > 1)
                set_vector(target, word.substr(0, 1));
            break;
        case 'b':
        case 'B': read_vector(word.substr(1)); break;
        case 'r':
        case 'R':
        case 's':
        case 'S': variable(token()); break;
        case '$':
            if (word == "$comment")
                arguments();
            else if (word == "$dumpoff" && !off_since_)
                off_since_ = now_;
            else if (word == "$dumpon")
                time_off_ += now_ - std::exchange(off_since_, {}).value_or(now_);
            break;
        case '#':
            if (move_to_time(word)) return true;
            break;
        default: location().refuse("{} is not a value change", quote(word));
        }
    }
    ++now_;
    return false;
}

void VcdReader::start(double ticks_per_unit) {
    ticks_per_unit_ = ticks_per_unit;
    ended_ = !read_time();
}

bool VcdReader::read(Tick stop, std::size_t most_changes) {
    for (Channel& channel : channels) {
        channel.changes.clear();
        channel.from_unknown.clear();
    }
    for (changes_ = 0; !ended_ && now_ < stop && changes_ < most_changes;) ended_ = !read_time();
    return !ended_;
}

} // namespace flmagen
