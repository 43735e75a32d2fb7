#include "port_words.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace flmagen::bindings {
namespace {

constexpr int limb_bits = 64;

Integer integer_of(std::span<const std::uint64_t> word) {
    return read_field<Integer>(word, 0, static_cast<int>(limb_bits * word.size()));
}

} // namespace

PortWords::PortWords(const Unit& unit, const PortSpec& port)
    : unit_(&unit), port_(&port), limbs_(flma::divided_up(port.width, limb_bits)),
      is_plain_(port.format->whole_numbers() == WordFormat::WholeNumbers::as_words),
      has_invalid_words_(port.format->has_invalid_words()) {
    for (std::size_t i = 0; i < unit.operands.size(); ++i)
        if (&unit.operands[i] == &port) operand_ = i;
    const std::optional<Domain>& domain = unit.reference.domain;
    const Integer words = operand_ && domain ? domain->inputs : flma::power_of_two(port.width);
    if (limbs_ == 1) most_ = Integer(words - 1).get_ui();
}

bool PortWords::is_surely_valid(std::uint64_t word) const {
    return limbs_ == 1 && word <= most_ && (!has_invalid_words_ || port_->format->is_word(word));
}

std::string PortWords::refusal(const Integer& word) const {
    if (flma::bit_length(word) > port_->width)
        return fmt::format("is too wide for its {} bits", port_->width);
    return operand_ ? unit_->refusal(*operand_, word) : port_->format->refusal(word);
}

std::span<const std::uint64_t> PortWords::checked(const std::uint64_t* words,
                                                  std::size_t index) const {
    const std::span word(words + index * limbs_, limbs_);
    if (is_surely_valid(word[0])) return word;
    const Integer bits = integer_of(word);
    if (const std::string reason = refusal(bits); !reason.empty())
        throw InputError("{} = 0x{} {}", port_->name, bits.get_str(16), reason);
    return word;
}

void PortWords::store(const Integer& bits, const std::string& source, std::uint64_t* word) const {
    if (const std::string reason = refusal(bits); !reason.empty())
        throw InputError("{} for {} is the word 0x{}, which {}", source, port_->name,
                         bits.get_str(16), reason);
    std::fill_n(word, limbs_, 0);
    write_field({word, limbs_}, 0, bits);
}

void PortWords::encode(double number, std::uint64_t* word) const {
    const WordFormat& format = *port_->format;
    if (!format.has_exponent() && !std::isfinite(number))
        throw InputError("{} cannot hold {}, since its format, {}, has no NaN or infinity",
                         port_->name, number, format.description());
    if (is_plain_ && number != std::floor(number))
        throw InputError("{} is not a whole number, which {} needs", number, port_->name);
    if (limbs_ == 1)
        if (const auto quick = format.nearest_to_double(number); quick && is_surely_valid(*quick)) {
            *word = *quick;
            return;
        }
    if (is_plain_) return parse(Integer(number).get_str(), word);
    const std::string text = fmt::format("{}", number);
    store(port_->nearest(Real(number, 53), text), text, word);
}

double PortWords::decode(std::span<const std::uint64_t> word) const {
    return limbs_ == 1 ? port_->format->double_of(word[0])
                       : port_->format->value(integer_of(word)).to_double();
}

void PortWords::parse(const std::string& text, std::uint64_t* word) const {
    store(port_->read(text, true).bits, quote(text), word);
}

std::string PortWords::print(std::span<const std::uint64_t> word) const {
    return port_->format->decimal(integer_of(word));
}

} // namespace flmagen::bindings
