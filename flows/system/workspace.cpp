#include "flows/system/workspace.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "flows/system/process.hpp"

#include <algorithm>
#include <cstring>

#include <fcntl.h>
#include <unistd.h>

namespace flmagen {
namespace {

/// A disk with less free space than this counts as full, since a failing tool may have freed a
/// little by removing a file.
constexpr std::size_t least_room_bytes = 64 << 10;

void refuse_if_full(int error, const std::string& parent) {
    if (error == ENOSPC || error == EDQUOT)
        throw RunError("the disk of the temporary folder {} is full; make room, or set TMPDIR to a "
                       "folder on another disk",
                       quote(parent));
}

void require_bytes(const std::filesystem::path& folder, std::size_t bytes) {
    std::string name = folder / ".room-XXXXXX";
    const int file = mkostemp(name.data(), O_CLOEXEC);
    if (file < 0) return refuse_if_full(errno, folder.parent_path());
    unlink(name.c_str());
    const int error = posix_fallocate(file, 0, static_cast<off_t>(bytes));
    close(file);
    refuse_if_full(error, folder.parent_path());
}

std::filesystem::path new_scratch_folder() {
    // Yosys passes this folder's path to a shell unquoted, so TMPDIR is used only if it has no
    // special characters.
    std::string parent = environment_variable("TMPDIR");
    const auto plain = [](char c) {
        return is_word_character(c) || c == '/' || c == '.' || c == '-';
    };
    if (!parent.starts_with('/') || !std::ranges::all_of(parent, plain)) parent = "/tmp";
    std::string name = parent + "/flmagen-XXXXXX";
    if (mkdtemp(name.data()) != nullptr) return name;
    const int error = errno;
    refuse_if_full(error, parent);
    throw RunError(
        "cannot make a scratch folder in {}: {}; set TMPDIR to a folder that can be written",
        quote(parent), std::strerror(error));
}

} // namespace

void require_room(const std::filesystem::path& folder) { require_bytes(folder, least_room_bytes); }

Workspace::Workspace() : path_(new_scratch_folder()), cleanup_([this] { remove(); }) {}

void Workspace::remove() const {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

void Workspace::write(const std::string& name, std::string_view text) const {
    const auto lock = delay_interrupts();
    try {
        write_atomically(path_ / name, text);
    } catch (const FileError&) {
        require_bytes(path_, text.size() + least_room_bytes);
        throw;
    }
}

void Workspace::keep_from(const Workspace& other) {
    for (const std::string& name : other.kept_) keep(name, read_bytes(other.path_ / name));
}

void Workspace::keep(const std::string& name, std::string_view text) {
    write(name, text);
    kept_.insert(name);
}

} // namespace flmagen
