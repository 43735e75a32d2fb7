#include "liberty/catalog.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <algorithm>

namespace flmagen::liberty {
namespace {

constexpr Truth buffer_truth = 0b10;
constexpr Truth and2_truth = 0b1000;
constexpr Truth xor2_truth = 0b0110;
constexpr Truth xor3_truth = 0b1001'0110;
constexpr Truth majority3_truth = 0b1110'1000;

std::optional<AdderCell> as_adder(const Cell& cell, std::size_t inputs, Truth sum, Truth carry) {
    if (cell.stores() || cell.inputs.size() != inputs || cell.outputs.size() != 2) return {};
    const Truth all = (Truth{1} << (1U << inputs)) - 1;
    for (const int o : {0, 1}) {
        const Truth sum_error = truth_of(cell, o) ^ sum;
        const Truth carry_error = truth_of(cell, 1 - o) ^ carry;
        if ((sum_error == 0 || sum_error == all) && (carry_error == 0 || carry_error == all))
            return AdderCell{&cell, o, sum_error != 0, carry_error != 0};
    }
    return {};
}

/// Whether the cell, so wired, stores its data on the clock's `level` and at no other time.
bool stores_as_wired(const StorageCell& wiring, bool level) {
    const Cell& cell = *wiring.cell;
    const auto pins = [&](bool clock, bool data) {
        return wiring.tied_high | std::uint32_t{clock} << wiring.clock |
               std::uint32_t{data} << wiring.data;
    };
    const auto shown = [&](std::uint32_t inputs, bool stored) {
        return (cell.variables(inputs, stored) >> (first_output_variable + wiring.output) & 1) !=
               wiring.inverted;
    };
    for (const bool data : {false, true})
        for (const bool stored : {false, true}) {
            const std::uint32_t idle = pins(!level, data);
            const std::uint32_t active = pins(level, data);
            if (shown(active, cell.next_stored(idle, active, stored)) != data ||
                cell.next_stored(active, idle, stored) != stored)
                return false;
        }
    return true;
}

bool behave_alike(const Cell& a, const Cell& b) {
    if (a.kind != b.kind || a.inputs.size() != b.inputs.size() ||
        a.outputs.size() != b.outputs.size())
        return false;
    for (std::uint32_t bits = 0; bits < 1U << a.inputs.size(); ++bits)
        for (const bool stored : {false, true}) {
            const std::uint32_t values = a.variables(bits, stored);
            if (values != b.variables(bits, stored)) return false;
            for (const auto part : {&Cell::clock, &Cell::data, &Cell::clear, &Cell::preset})
                if ((a.*part)(values) != (b.*part)(values)) return false;
        }
    return true;
}

struct FanOutOfFour {
    double delay_ps = 0;
    double slew_ps = 0;
};

double load_of_four_ff(const Cell& inverter) {
    return 4 * inverter.inputs[0].mean_capacitance_ff();
}

/// The fan-out-of-four (FO4) delay and slew of an inverter. It iterates until the input slew equals
/// the output slew, as in a long chain of such stages.
FanOutOfFour fan_out_of_four(const Cell& inverter) {
    constexpr int settling_rounds = 8;
    // other delays are measured relative to this one, so it must not be zero
    constexpr double least_delay_ps = 0.001;
    const Arc& arc = inverter.outputs[0].arcs.front();
    const double load_ff = load_of_four_ff(inverter);
    const auto mean = [&](const ByEdge<Table>& tables, double slew_ps) {
        return (tables[fall].at(slew_ps, load_ff) + tables[rise].at(slew_ps, load_ff)) / 2;
    };
    double slew_ps = 0;
    for (int round = 0; round < settling_rounds; ++round) slew_ps = mean(arc.slew_ps, slew_ps);
    return {std::max(least_delay_ps, mean(arc.delay_ps, slew_ps)), std::max(0.0, slew_ps)};
}

void assign_role(Catalog& catalog, const Cell& cell) {
    if (!cell.stores() && cell.outputs.size() == 1) {
        const Truth truth = truth_of(cell);
        if (cell.inputs.empty()) {
            if (catalog.ties[truth] == nullptr) catalog.ties[truth] = &cell;
            return;
        }
        catalog.gates.push_back(&cell);
        if (cell.inputs.size() == 1 && truth == inverter_truth) catalog.inverters.push_back(&cell);
        if (is_buffer(cell)) catalog.buffers.push_back(&cell);
    }
    if (!catalog.full_adder) catalog.full_adder = as_adder(cell, 3, xor3_truth, majority3_truth);
    if (!catalog.half_adder) catalog.half_adder = as_adder(cell, 2, xor2_truth, and2_truth);
    if (catalog.flip_flop.cell == nullptr)
        catalog.flip_flop = as_storage(cell, Cell::Kind::flip_flop, true).value_or(StorageCell{});
    for (const bool level : {false, true})
        if (!catalog.latches[level])
            catalog.latches[level] = as_storage(cell, Cell::Kind::latch, level);
    if (!catalog.clock_gate && cell.is_usual_clock_gate())
        catalog.clock_gate = StorageCell{&cell, cell.clock_pin(), cell.gate_enable};
}

Cell ideal_flip_flop(const Cell& inverter) {
    // A flip-flop's area in inverters, as in most libraries. Only the wire estimates use it.
    constexpr double inverters_of_area = 5;
    const Table zero{.values = {0}};
    const auto variable = [](int index) {
        return Expression("x", [=](std::string_view) { return index; });
    };
    Cell cell;
    cell.name = "flmagen_ideal_flip_flop";
    cell.kind = Cell::Kind::flip_flop;
    cell.area_um2 = inverters_of_area * inverter.area_um2;
    cell.inputs = {{.name = "CK"}, {.name = "D"}};
    cell.clock = variable(0);
    cell.data = variable(1);
    cell.outputs = {
        {.name = "Q",
         .function = variable(stored_variable),
         .arcs = {
             {.type = Arc::Type::rising_edge, .delay_ps = {zero, zero}, .slew_ps = {zero, zero}}}}};
    return cell;
}

} // namespace

std::optional<StorageCell> as_storage(const Cell& cell, Cell::Kind kind, bool level) {
    if (cell.kind != kind) return {};
    const int clock = cell.clock_pin();
    const int inputs = static_cast<int>(cell.inputs.size());
    for (const bool inverted : {false, true})
        for (int output = 0; output < static_cast<int>(cell.outputs.size()); ++output)
            for (std::uint32_t tied = 0; tied < 1U << inputs; ++tied)
                for (int data = 0; data < inputs; ++data) {
                    const StorageCell wiring{&cell, clock, data, output, inverted, tied};
                    if (data != clock && (tied >> data & 1) == 0 && (tied >> clock & 1) == 0 &&
                        stores_as_wired(wiring, level))
                        return wiring;
                }
    return {};
}

bool is_buffer(const Cell& cell) {
    return !cell.stores() && cell.inputs.size() == 1 && cell.outputs.size() == 1 &&
           truth_of(cell) == buffer_truth;
}

Truth truth_of(const Cell& cell, std::size_t output) {
    Truth truth = 0;
    for (std::uint32_t bits = 0; bits < 1U << cell.inputs.size(); ++bits)
        truth |= Truth{cell.outputs[output].function(bits)} << bits;
    return truth;
}

const Cell* Catalog::gate(std::size_t inputs, Truth truth) const {
    for (const Cell* cell : gates)
        if (cell->inputs.size() == inputs && truth_of(*cell) == truth) return cell;
    return nullptr;
}

std::vector<const Cell*> Catalog::sizes_of(const Cell& cell) const {
    std::vector<const Cell*> sizes = {&cell};
    for (const Cell* other : usable)
        if (other != &cell && behave_alike(cell, *other)) sizes.push_back(other);
    return sizes;
}

double Catalog::clock_slew_ps() const { return fan_out_of_four(*inverters.front()).slew_ps; }
double Catalog::gate_delay_ps() const { return fan_out_of_four(*inverters.front()).delay_ps; }
double Catalog::typical_load_ff() const { return load_of_four_ff(*inverters.front()); }

std::vector<const Cell*> synthesis_cells(const Library& library) {
    std::vector<const Cell*> cells;
    for (const auto& [name, cell] : library.cells) {
        const auto timed = [](const Pin& pin) { return !pin.arcs.empty(); };
        if (cell.is_plain() && !cell.dont_use && !cell.outputs.empty() &&
            cell.inputs.size() <= max_gate_inputs &&
            (cell.inputs.empty() || std::ranges::all_of(cell.outputs, timed)))
            cells.push_back(&cell);
    }
    return cells;
}

std::string cells_left_out(const Library& library, bool only_faulty) {
    constexpr std::size_t most_named = 3;
    std::vector<std::string> reasons;
    for (const bool faulty : {true, false})
        for (const auto& [name, cell] : library.cells)
            if (cell.kind == Cell::Kind::unsupported && cell.faulty == faulty &&
                (faulty || !only_faulty))
                reasons.push_back(fmt::format("{} ({})", quote(name), cell.unsupported_because));
    if (reasons.size() > most_named) {
        reasons[most_named] = fmt::format("and {} more", reasons.size() - most_named);
        reasons.resize(most_named + 1);
    }
    return reasons.empty() ? "" : "Left out: " + join(reasons, ", ");
}

Catalog make_catalog(std::shared_ptr<const Library> library,
                     const std::vector<std::string>& dont_use, Needs needs) {
    Catalog catalog;
    catalog.usable = synthesis_cells(*library);
    const auto lacks_power = [](const Cell* cell) {
        return !cell->inputs.empty() && std::ranges::all_of(cell->outputs, [](const Pin& pin) {
            return pin.powers.empty();
        });
    };
    if (!catalog.usable.empty() && std::ranges::all_of(catalog.usable, lacks_power))
        throw InputError(
            "{}: the library has no power tables (internal_power), so it gives no energy",
            library->origin);
    std::erase_if(catalog.usable, lacks_power);
    for (const std::string& pattern : dont_use) {
        if (std::ranges::none_of(library->cells, [&](const auto& entry) {
                return matches_pattern(pattern, entry.first);
            }))
            throw InputError("--dont-use {} matches no cell; write a whole name, or use * and ?",
                             quote(pattern));
        std::erase_if(catalog.usable,
                      [&](const Cell* cell) { return matches_pattern(pattern, cell->name); });
    }
    const auto size = [](const Cell* cell) {
        return std::pair(cell->area_um2,
                         cell->inputs.empty() ? 0 : cell->inputs[0].mean_capacitance_ff());
    };
    std::ranges::stable_sort(catalog.usable, {}, size);
    for (const Cell* cell : catalog.usable) assign_role(catalog, *cell);
    if (needs == Needs::any_gate && catalog.inverters.empty() && !catalog.gates.empty())
        catalog.inverters = {catalog.gates.front()};
    if (needs != Needs::flip_flop && catalog.flip_flop.cell == nullptr &&
        !catalog.inverters.empty()) {
        catalog.ideal_flip_flop = std::make_shared<Cell>(ideal_flip_flop(*catalog.inverters[0]));
        catalog.flip_flop = {catalog.ideal_flip_flop.get(), 0, 1};
    }
    const char* missing = needs == Needs::flip_flop && catalog.flip_flop.cell == nullptr
                              ? "rising-edge flip-flop"
                          : catalog.inverters.empty() ? "inverter"
                                                      : nullptr;
    const std::string left_out = cells_left_out(*library, false);
    if (missing != nullptr)
        throw InputError("{}: the library has no {} with timing and power tables{}; give it a "
                         "file that holds one{}",
                         library->origin, missing,
                         dont_use.empty() ? "" : " that --dont-use allows",
                         left_out.empty() ? "" : ". " + left_out);
    catalog.library = std::move(library);
    return catalog;
}

} // namespace flmagen::liberty
