#include "flows/system/workspace.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "flows/system/process.hpp"

#include <algorithm>
#include <cstring>

namespace flmagen {
namespace {

std::filesystem::path new_scratch_folder() {
    // Yosys hands its folder's path to a shell unquoted, so only a plain TMPDIR will do.
    std::string parent = environment_variable("TMPDIR");
    const auto plain = [](char c) {
        return is_word_character(c) || c == '/' || c == '.' || c == '-';
    };
    if (!parent.starts_with('/') || !std::ranges::all_of(parent, plain)) parent = "/tmp";
    std::string name = parent + "/flmagen-XXXXXX";
    if (mkdtemp(name.data()) == nullptr)
        throw RunError(
            "cannot make a scratch folder in {}: {}; set TMPDIR to a folder that can be written",
            quote(parent), std::strerror(errno));
    return name;
}

} // namespace

Workspace::Workspace() : path_(new_scratch_folder()), cleanup_([this] { remove(); }) {}

void Workspace::remove() const {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

void Workspace::write(const std::string& name, std::string_view text) const {
    const auto lock = delay_interrupts();
    write_atomically(path_ / name, text);
}

void Workspace::keep_from(const Workspace& other) {
    for (const std::string& name : other.kept_) keep(name, read_bytes(other.path_ / name));
}

void Workspace::keep(const std::string& name, std::string_view text) {
    write(name, text);
    kept_.insert(name);
}

} // namespace flmagen
