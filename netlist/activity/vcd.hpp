// Reads a value change dump as a stream, in constant memory.
#pragma once

#include "base/error.hpp"
#include "base/input.hpp"
#include "netlist/activity/matching.hpp"
#include "netlist/sim/cell_tables.hpp"

#include <unordered_map>

namespace flmagen {

class VcdReader {
public:
    static constexpr std::size_t max_token_bytes = 1 << 21;

    /// Reads the header.
    explicit VcdReader(TextStream stream);

    /// Source numbers run through the bits of all variables. Variables that share an identifier
    /// code share their source numbers.
    [[nodiscard]] const SignalNames& names() const { return names_; }
    [[nodiscard]] double unit_ps() const { return unit_ps_; }
    [[nodiscard]] Location location() const { return {stream_.name, line_}; }

    static constexpr Tick unknown = Tick{1} << 62;

    /// The state of a bit that `follow` was called for. x and z leave its level as it was.
    struct Channel {
        std::vector<Tick> changes; ///< The times of its changes since the last `read` began.
        bool level = false;
        Tick known_from = unknown; ///< The time since which it has been 0 or 1.
        /// The changes that come out of x or z, which do not count as toggles.
        std::vector<Tick> from_unknown;
    };
    std::size_t follow(std::size_t source);
    std::vector<Channel> channels;

    /// Reads the values at the first timestamp. From then on, a time t becomes the tick 1 + (t -
    /// first_time()) * ticks_per_unit.
    void start(double ticks_per_unit);
    /// Reads whole timestamps, up to `stop` or until about `most_changes` changes are read. Returns
    /// false if the file has ended.
    bool read(Tick stop, std::size_t most_changes);
    /// The first timestamp not yet read, or one tick past the last if the file has ended.
    [[nodiscard]] Tick now() const { return now_; }
    [[nodiscard]] long double first_time() const { return first_time_; }
    /// How long $dumpoff was in force before `until`, which must be the time that the file has been
    /// read up to.
    [[nodiscard]] Tick time_off(Tick until) const {
        return time_off_ + until - std::min(until, off_since_.value_or(until));
    }

private:
    struct Variable {
        std::uint32_t first_source;
        std::uint32_t width;
    };
    static constexpr std::uint32_t none = ~std::uint32_t{0};

    std::string_view token();
    bool refill();
    std::vector<std::string> arguments();
    void declare(const std::vector<std::string>& words, std::uint32_t scope);
    std::uint32_t& variable_of(std::string_view code);
    const Variable& variable(std::string_view code);
    void set(std::uint32_t source, char value);
    void read_vector(std::string_view digits);
    void set_vector(const Variable& target, std::string_view digits);
    bool move_to_time(std::string_view word);
    bool read_time();

    TextStream stream_;
    std::string buffer_;
    std::size_t position_ = 0;
    std::size_t line_ = 1;
    SignalNames names_;
    double unit_ps_ = 0;
    std::vector<Variable> variables_;
    std::vector<std::uint32_t> by_short_code_;
    std::unordered_map<std::string, std::uint32_t> by_long_code_;
    std::vector<std::uint32_t> channel_of_;
    std::string digits_;
    long double ticks_per_unit_ = 0;
    /// The current time in the file's units. Here and in `first_time_`, a long double holds any
    /// 64-bit integer time exactly.
    std::optional<long double> time_;
    long double first_time_ = 0;
    Tick now_ = 1;
    std::optional<Tick> off_since_;
    Tick time_off_ = 0;
    std::size_t changes_ = 0;
    bool ended_ = false;
};

} // namespace flmagen
