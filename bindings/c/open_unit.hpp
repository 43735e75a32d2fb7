// The object behind the C library's flmagen_unit handle, which runs the model on arrays of words.
#pragma once

#include "flmagen.h"
#include "port_words.hpp"

/// Nothing in it changes once it is made, so threads may share it. It throws for bad input.
struct flmagen_unit {
    explicit flmagen_unit(const std::vector<std::string>& flags);
    flmagen_unit(const flmagen_unit&) = delete; // its records point into it
    flmagen_unit& operator=(const flmagen_unit&) = delete;

    [[nodiscard]] const flmagen_info& info() const { return info_; }
    /// The port's index, where the operands come first and the results follow.
    [[nodiscard]] std::size_t place_of(const std::string& name) const;
    [[nodiscard]] const flmagen_port& record(std::size_t place) const { return records_[place]; }
    [[nodiscard]] const flmagen::bindings::PortWords& port(const std::string& name) const {
        return ports_[place_of(name)];
    }

    void evaluate(const std::uint64_t* const* operands, std::size_t operations, std::size_t terms,
                  std::uint64_t* const* results) const;

    struct Shape {
        std::size_t rows;
        std::size_t terms;
        std::size_t columns;
    };
    void multiply(const std::uint64_t* a, const std::uint64_t* b, Shape shape,
                  std::uint64_t* const* results) const;

private:
    void check_terms(std::size_t terms) const;
    /// Copies rows of results to the caller's arrays, starting at the word with the index `first`.
    void deliver(const flmagen::Rows& rows, std::uint64_t* const* results, std::size_t first) const;

    flmagen::Unit unit_;
    std::vector<flmagen::bindings::PortWords> ports_;
    std::vector<std::string> formats_;
    std::vector<flmagen_port> records_;
    std::vector<std::string> arguments_;
    std::vector<const char*> argument_pointers_;
    flmagen_info info_{};
};
