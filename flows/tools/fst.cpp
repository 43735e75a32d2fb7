#include "flows/tools/fst.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/tools/tool.hpp"

#include <fstream>

namespace flmagen {
namespace {

/// An FST file starts with a block type and a 64-bit length. The first block is either the header
/// or a wrapper that holds the whole file compressed.
bool is_fst(const std::filesystem::path& path) {
    std::array<char, 4> start{};
    std::ifstream file(path, std::ios::binary);
    return file.read(start.data(), start.size()) && (start[0] == '\0' || start[0] == '\xfe') &&
           start[1] == 0 && start[2] == 0 && start[3] == 0;
}

} // namespace

TextStream open_dump(const std::filesystem::path& path) {
    if (!is_fst(path)) return open_text(path);
    const auto finish = [name = path.string()](const Completion& completion) {
        if (completion.succeeded()) return;
        const std::string_view said = trim(completion.output);
        throw InputError(
            "fst2vcd cannot read {}{}; is the file damaged, or was its writer not closed?",
            quote(name), said.empty() ? "" : ", saying " + quote(said));
    };
    return {path.string(), stream_program({tools::fst2vcd.path(), {"-f", absolute(path)}}, finish)};
}

} // namespace flmagen
