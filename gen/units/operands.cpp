#include "gen/units/operands.hpp"

#include "gen/formats/random_words.hpp"

namespace flmagen {
namespace {

using Stimulus = StimulusParameters::Kind;

/// A single term of a scaled stimulus is drawn as the first of a vector of this length.
constexpr int scaled_term_context = 8;
/// Keeps a scaled vector's largest value within the format, whatever random low bits RandomReal
/// adds to it.
constexpr double below_one = 1 - 0x1p-50;

NamedValues<Stimulus> stimulus_names() {
    return {{"normal", Stimulus::normal}, {"relu", Stimulus::relu}, {"heavy", Stimulus::heavy}};
}

RandomReal draw_real(Random& random, Stimulus stimulus, std::size_t operand) {
    RandomReal real = normal_real(random);
    if (stimulus == Stimulus::relu && operand == 0) real.value = std::max(0.0, real.value);
    if (stimulus != Stimulus::heavy) return real;
    constexpr int degrees_of_freedom = 3;
    double squares = 0;
    for (int i = 0; i < degrees_of_freedom; ++i) squares += std::pow(random.normal(), 2);
    real.value /= std::sqrt(squares / degrees_of_freedom);
    return real;
}

std::function<Values(Random&)> typical_operands(const std::vector<PortSpec>& ports,
                                                Stimulus stimulus, bool positive) {
    return [=](Random& random) {
        Values values;
        for (const PortSpec& port : ports) {
            if (port.format->whole_numbers() == WordFormat::WholeNumbers::as_words) {
                values.push_back(random_bits(random, port.width));
                continue;
            }
            RandomReal real = draw_real(random, stimulus, values.size());
            if (positive) real.value = std::abs(real.value);
            values.push_back(port.format->word_of(real));
        }
        return values;
    };
}

Operation draw_vector(const std::vector<PortSpec>& ports, Stimulus stimulus, bool scaled,
                      Random& random, int terms) {
    std::vector<RandomReal> reals(terms * ports.size());
    std::vector<double> largest(ports.size());
    for (std::size_t i = 0; i < reals.size(); ++i) {
        reals[i] = draw_real(random, stimulus, i % ports.size());
        double& so_far = largest[i % ports.size()];
        so_far = std::max(so_far, std::abs(reals[i].value));
    }
    std::vector<double> factors(ports.size(), 1);
    for (std::size_t i = 0; scaled && i < ports.size(); ++i)
        if (largest[i] > 0)
            factors[i] = below_one * ports[i].format->largest().to_double() / largest[i];
    Operation vector;
    for (std::size_t i = 0; i < reals.size(); ++i) {
        reals[i].value *= factors[i % ports.size()];
        vector.words.push_back(ports[i % ports.size()].format->word_of(reals[i]));
    }
    vector.reals = std::move(reals);
    return vector;
}

} // namespace

void use_format_operands(Unit& unit, bool addend) {
    unit.typical = typical_operands(unit.operands, Stimulus::normal, false);
    unit.corner = [addend, unit](Random& random) {
        Values values;
        for (const PortSpec& port : unit.operands) {
            std::optional<Integer> other;
            if (values.size() == 1) other = values[0];
            if (values.size() == 2 && addend) other = unit.evaluate({values[0], values[1], 0})[0];
            values.push_back(port.format->corner(random, other));
        }
        return values;
    };
}

void StimulusParameters::bind(FlagBinder& flags) {
    flags.bind_named(
        "stimulus",
        "The distribution of operands for tuning and measuring; relu zeroes the first operand's "
        "negative values, and heavy is Student's t with 3 degrees of freedom",
        stimulus_names(), kind);
}

void StimulusParameters::use(Unit& unit) const {
    if (kind != Kind::normal)
        unit.parameters.emplace_back("stimulus", name_in(stimulus_names(), kind));
    unit.typical = typical_operands(unit.operands, kind, unit.wants_positive_operand);
}

void StimulusParameters::use_for_vectors(Unit& unit, bool scaled) const {
    use(unit);
    unit.typical_vector = std::bind_front(draw_vector, unit.operands, kind, scaled);
    if (!scaled) return;
    unit.typical = [draw = unit.typical_vector, count = unit.operands.size()](Random& random) {
        Values words = draw(random, scaled_term_context).words;
        words.resize(count);
        return words;
    };
}

} // namespace flmagen
