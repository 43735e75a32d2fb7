// Converts one port's words, which are arrays of 64-bit limbs, to and from numbers and text. Each
// function throws InputError for a value that the port does not accept.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen::bindings {

class PortWords {
public:
    /// The unit must outlive this.
    PortWords(const Unit& unit, const PortSpec& port);

    [[nodiscard]] const PortSpec& port() const { return *port_; }
    [[nodiscard]] std::size_t limbs() const { return limbs_; }

    /// Returns the word at `index` in the array, after checking that it is valid.
    [[nodiscard]] std::span<const std::uint64_t> checked(const std::uint64_t* words,
                                                         std::size_t index) const;

    void encode(double number, std::uint64_t* word) const;
    [[nodiscard]] double decode(std::span<const std::uint64_t> word) const;
    void parse(const std::string& text, std::uint64_t* word) const;
    [[nodiscard]] std::string print(std::span<const std::uint64_t> word) const;

private:
    /// The reason why the word is invalid, or an empty string if it is valid.
    [[nodiscard]] std::string refusal(const Integer& word) const;
    [[nodiscard]] bool is_surely_valid(std::uint64_t word) const;
    /// `source` is what the user gave for the word.
    void store(const Integer& bits, const std::string& source, std::uint64_t* word) const;

    const Unit* unit_;
    const PortSpec* port_;
    std::optional<std::size_t> operand_; ///< The port's index among the operands, if it is one.
    std::size_t limbs_;
    /// For a port of one limb, the largest word that its width or the unit's domain allows.
    std::uint64_t most_ = 0;
    bool is_plain_; ///< Whether its words are plain bits.
    bool has_invalid_words_;
};

} // namespace flmagen::bindings
