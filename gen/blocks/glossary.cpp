#include "gen/blocks/glossary.hpp"

#include <map>

namespace flmagen {

std::string describe_block(const std::string& name) {
    static const std::map<std::string, std::string> stems = {
        {"(clock tree)", "The clock's buffers, estimated"},
        {"(input nets)", "Charges the pins that the inputs drive"},
        {"accumulator", "The register of the running sum"},
        {"add", "Adds the aligned significands"},
        {"align", "Shifts a term to the scale of the sum"},
        {"angle", "Adds or subtracts one rotation's angle"},
        {"carry", "Carries a full fraction into the exponent"},
        {"compare", "Orders the operands and finds their distance"},
        {"control", "The handshake's valid bits and enables"},
        {"digit", "Finds one digit, and what is left of the argument"},
        {"distance", "Works out how far a term is to be shifted"},
        {"divide", "Subtracts the logarithms"},
        {"divider", "Divides, one quotient bit in each row"},
        {"euler", "The Euler step, which stands for all later digits"},
        {"exponent", "Works out the result's exponent"},
        {"hold", "Holds a finished sum while it is converted"},
        {"multiply", "Multiplies"},
        {"normalize", "Shifts the leading one to the top"},
        {"product", "Builds up the product"},
        {"realign", "Shifts the sum down when a larger term comes"},
        {"reduce", "Takes off what a table or a whole octave accounts for"},
        {"result", "The result's word and its register"},
        {"root", "Divides the logarithm by the root's degree"},
        {"rotate", "One CORDIC rotation"},
        {"round", "Rounds, and checks the range"},
        {"scale", "Keeps or applies a scale"},
        {"slope", "Adds the linear term to the table's value"},
        {"square", "Adds the residual's square"},
        {"stage", "Pipeline registers"},
        {"sum", "Sums the result's parts"},
        {"table", "A ROM"},
        {"top", "Logic that belongs to no block"},
        {"track", "Tracks the largest exponent, and infinities"},
        {"unpack", "Finds zeros, infinities and NaN"},
    };
    static const std::map<std::string, std::string> prefixes = {
        {"pa_", ", in p() of a"},
        {"pb_", ", in p() of b"},
        {"q_", ", in the conversion of the sum"},
        {"sum_", ", in the linear sum"}};
    // A name is an optional prefix, a stem and an optional number.
    const std::size_t start = name.find('_') + 1;
    const auto stem = stems.find(name.substr(start, name.find_first_of("0123456789") - start));
    const auto prefix = prefixes.find(name.substr(0, start));
    return stem == stems.end() ? ""
                               : stem->second + (prefix == prefixes.end() ? "" : prefix->second);
}

} // namespace flmagen
