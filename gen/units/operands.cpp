#include "gen/units/operands.hpp"

namespace flmagen {

void use_format_operands(Unit& unit, bool addend) {
    unit.typical = [ports = unit.operands](Random& random) {
        Values values;
        for (const PortSpec& port : ports) values.push_back(port.format->typical(random));
        return values;
    };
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

} // namespace flmagen
