#include "flows/library/cells.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "flows/system/interrupt.hpp"
#include "flows/tools/tool.hpp"
#include "liberty/reader.hpp"
#include "liberty/syntax.hpp"
#include "liberty/writer.hpp"

#include <algorithm>
#include <cmath>

namespace flmagen {
namespace {

using LibraryPointer = std::shared_ptr<const liberty::Library>;

/// The value of Catalog::gate_delay_ps for ASAP7. A test checks that the two agree.
constexpr double asap7_gate_delay_ps = 26.33;

LibraryPointer read_files(const LibrarySource& source, int jobs) {
    std::vector<liberty::Library> parts(source.pdk.files.size());
    parallel_for(parts.size(), jobs, [&](std::size_t i, int) {
        parts[i] = liberty::read_library(open_text(source.pdk.files[i]));
    });
    return std::make_shared<const liberty::Library>(liberty::merge(std::move(parts)));
}

Cells cells_of(const LibrarySource& source, const LibraryPointer& library,
               const std::vector<std::string>& dont_use,
               liberty::Needs needs = liberty::Needs::flip_flop) {
    Cells cells{liberty::make_catalog(library, dont_use, needs), source.report};
    cells.report.voltage = library->voltage_v;
    cells.report.temperature = library->temperature_c;
    const double gate_delay_ps =
        (dont_use.empty() ? cells.catalog : liberty::make_catalog(library, {}, needs))
            .gate_delay_ps();
    cells.default_mhz =
        to_real(fmt::format("{:.3g}", 375 * asap7_gate_delay_ps / gate_delay_ps)).value_or(375);
    return cells;
}

/// A cached library's first line is the hash of the rest, so that a damaged copy is detected and
/// rebuilt.
std::string seal_of(std::string_view text) { return "/* " + sha256(text) + " */\n"; }

} // namespace

void LibraryOptions::bind(FlagBinder& flags) {
    flags.bind(
        Flag::verbatim("pdk", "NAME", "The cell library", "asap7, or osu018 where that is missing"),
        pdk);
    flags.bind(Flag::list("liberty", "FILE",
                          "Liberty files of one corner, plain or gzip, in place of --pdk"),
               liberty);
    flags.bind(Flag::list("dont-use", "CELL",
                          "Cells that synthesis must not use, with * and ? as wildcards"),
               dont_use);
}

LibrarySource::LibrarySource(const LibraryOptions& options, Console& console)
    : pdk(choose_pdk(options.pdk, options.liberty, console)), report{pdk.name},
      custom(!options.liberty.empty()), dont_use(split(join(options.dont_use, ","), ", ")) {
    for (const std::filesystem::path& file : pdk.files) { // check sizes before the slow hashing
        const TextStream stream = open_text(file);
        check_size(stream, stream.file_bytes, liberty::max_file_bytes);
    }
    std::vector<std::string> hashes;
    for (const std::filesystem::path& file : pdk.files)
        report.files.emplace_back(file.filename(), hashes.emplace_back(file_sha256(file)));
    std::ranges::sort(report.files);
    std::ranges::sort(hashes);
    content_hash = sha256(join(hashes, ""));
}

std::vector<std::string> LibrarySource::arguments() const {
    std::vector<std::string> words;
    for (const std::filesystem::path& file : pdk.files)
        words.push_back("--liberty=" + file.string());
    if (!custom) words = {"--pdk=" + pdk.name};
    for (const std::string& pattern : dont_use) words.push_back("--dont-use=" + pattern);
    return words;
}

Cells load_all_cells(const LibrarySource& source, int jobs, liberty::Needs needs) {
    return cells_of(source, read_files(source, jobs), source.dont_use, needs);
}

Cells load_synthesis_cells(const LibrarySource& source, int jobs) {
    const std::filesystem::path copy =
        cache_folder() / "libraries" / (sha256(source.content_hash + reader_hash()) + ".lib");
    const auto parsed = [&](std::string text) {
        return std::make_shared<const liberty::Library>(
            liberty::read_library(text_stream(copy, std::move(text))));
    };
    try {
        std::string text = read_bytes(copy);
        if (text.starts_with(seal_of(std::string_view(text).substr(text.find('\n') + 1))))
            return cells_of(source, parsed(std::move(text)), source.dont_use);
    } catch (const InputError&) {
        // Either there is no cached copy, or reading the original files gives a better error
        // message.
    }
    const LibraryPointer whole = load_all_cells(source, jobs).catalog.library;
    // A library with faulty cells is not cached, since the copy would not record which they are.
    if (!liberty::cells_left_out(*whole, true).empty())
        return cells_of(source, whole, source.dont_use);
    const std::vector<const liberty::Cell*> usable = liberty::synthesis_cells(*whole);
    std::string text = liberty::write_library(*whole, usable);
    text.insert(0, seal_of(text));
    try {
        std::error_code reported_by_the_write;
        create_directories(copy.parent_path(), reported_by_the_write);
        const auto lock = delay_interrupts();
        write_atomically(copy, text);
    } catch (const InputError&) {
        // A cache that cannot be written only costs time.
    }
    std::vector<std::string> dont_use = source.dont_use;
    std::erase_if(dont_use, [&](const std::string& pattern) {
        return std::ranges::none_of(usable, [&](const liberty::Cell* cell) {
            return matches_pattern(pattern, cell->name);
        });
    });
    return cells_of(source, parsed(std::move(text)), dont_use);
}

} // namespace flmagen
