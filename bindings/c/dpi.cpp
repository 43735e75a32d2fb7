// The functions that bindings/sv/flmagen_pkg.sv imports. A testbench gives operands one at a time,
// so each model gathers them until it is run.
#include "boundary.hpp"
#include "open_unit.hpp"

#include <memory>

namespace flmagen::bindings {
namespace {

/// The width of flmagen_pkg::word_t. A simulator passes it as 32-bit pieces, the lowest first.
constexpr std::size_t sv_word_bits = 4224;
using SvPiece = std::uint32_t;
using Limbs = std::vector<std::uint64_t>;

Limbs limbs_of(const SvPiece* word) {
    Limbs limbs(sv_word_bits / 64);
    for (std::size_t i = 0; i < sv_word_bits / 32; ++i)
        limbs[i / 2] |= std::uint64_t{required(word, "word")[i]} << 32 * (i % 2);
    return limbs;
}

void write_pieces(Limbs limbs, SvPiece* word) {
    limbs.resize(sv_word_bits / 64);
    for (std::size_t i = 0; i < sv_word_bits / 32; ++i)
        required(word, "word")[i] = static_cast<SvPiece>(limbs[i / 2] >> 32 * (i % 2));
}

class SvModel {
public:
    explicit SvModel(flmagen_unit* unit)
        : unit_(unit), operands_(unit->info().operand_count), results_(unit->info().result_count) {}

    [[nodiscard]] const flmagen_unit& unit() const { return *unit_; }

    /// Narrows a word_t to the port's 64-bit limbs. Throws if a bit above the port's width is set.
    [[nodiscard]] Limbs narrowed(const std::string& name, const SvPiece* word) const {
        const PortWords& port = unit_->port(name);
        Limbs limbs = limbs_of(word);
        if (std::any_of(limbs.begin() + static_cast<std::ptrdiff_t>(port.limbs()), limbs.end(),
                        [](std::uint64_t limb) { return limb != 0; }))
            throw InputError("a word is too wide for the {} bits of {}", port.port().width, name);
        const std::span<const std::uint64_t> valid = port.checked(limbs.data(), 0);
        return {valid.begin(), valid.end()};
    }

    void put(const std::string& name, const SvPiece* word) {
        const std::size_t place = unit_->place_of(name);
        if (place >= operands_.size()) throw InputError("{} is a result, and not an operand", name);
        const Limbs limbs = narrowed(name, word);
        operands_[place].insert(operands_[place].end(), limbs.begin(), limbs.end());
    }

    void run() {
        const std::vector<Limbs> given =
            std::exchange(operands_, std::vector<Limbs>(operands_.size()));
        const std::size_t terms = given[0].size() / unit_->record(0).limbs;
        std::vector<const std::uint64_t*> operands(given.size());
        for (std::size_t i = 0; i < given.size(); ++i) {
            const flmagen_port& port = unit_->record(i);
            const std::size_t words = given[i].size() / port.limbs;
            if (words == 0 && port.optional != 0) continue;
            if (words == 0) throw InputError("no word was put for the operand {}", port.name);
            if (words != terms)
                throw InputError("{} words were put for {}, but {} for {}", terms,
                                 unit_->record(0).name, words, port.name);
            operands[i] = given[i].data();
        }
        std::vector<Limbs> found(results_.size());
        std::vector<std::uint64_t*> results(found.size());
        for (std::size_t i = 0; i < found.size(); ++i) {
            found[i].resize(unit_->info().results[i].limbs);
            results[i] = found[i].data();
        }
        unit_->evaluate(operands.data(), 1, terms, results.data());
        results_ = found;
    }

    [[nodiscard]] const Limbs& result(const std::string& name) const {
        const std::size_t place = unit_->place_of(name);
        if (place < operands_.size()) throw InputError("{} is an operand, and not a result", name);
        if (results_[0].empty()) throw InputError("the model has not been run yet");
        return results_[place - operands_.size()];
    }

private:
    std::unique_ptr<flmagen_unit> unit_;
    std::vector<Limbs> operands_;
    std::vector<Limbs> results_;
};

SvModel& model_at(void* handle) {
    if (handle == nullptr) throw InputError("the model is not open");
    return *static_cast<SvModel*>(handle);
}

} // namespace

extern "C" {

FLMAGEN_API void* flmagen_dpi_open(const char* flags) {
    flmagen_unit* unit = flmagen_open(flags);
    return unit == nullptr ? nullptr : or_null([&] { return new SvModel(unit); });
}

FLMAGEN_API void flmagen_dpi_close(void* model) { delete static_cast<SvModel*>(model); }

FLMAGEN_API int flmagen_dpi_bits(void* model, const char* port, int* bits) {
    return guarded([&] {
        *required(bits, "bits") = model_at(model).unit().port(required(port, "port")).port().width;
    });
}

FLMAGEN_API int flmagen_dpi_put(void* model, const char* port, const SvPiece* word) {
    return guarded([&] { model_at(model).put(required(port, "port"), word); });
}

FLMAGEN_API int flmagen_dpi_run(void* model) {
    return guarded([&] { model_at(model).run(); });
}

FLMAGEN_API int flmagen_dpi_get(void* model, const char* port, SvPiece* word) {
    return guarded([&] { write_pieces(model_at(model).result(required(port, "port")), word); });
}

FLMAGEN_API int flmagen_dpi_encode(void* model, const char* port, double number, SvPiece* word) {
    return guarded([&] {
        const PortWords& found = model_at(model).unit().port(required(port, "port"));
        Limbs limbs(found.limbs());
        found.encode(number, limbs.data());
        write_pieces(limbs, word);
    });
}

FLMAGEN_API int flmagen_dpi_decode(void* model, const char* port, const SvPiece* word,
                                   double* number) {
    return guarded([&] {
        const Limbs limbs = model_at(model).narrowed(required(port, "port"), word);
        *required(number, "number") = model_at(model).unit().port(port).decode(limbs);
    });
}

} // extern "C"

} // namespace flmagen::bindings
