// Reads users' text files as UTF-8, whether plain or gzip, with a byte-order mark or in UTF-16.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace flmagen {

/// Text that arrives in pieces, so that a file of any size is read in constant memory.
struct TextStream {
    std::string name; ///< For messages.
    /// Appends the next piece; false at the end.
    std::function<bool(std::string&)> append;
    std::size_t file_bytes = 0; ///< The size of a plain file; 0 for gzip and for pipes.
};

TextStream open_text(const std::filesystem::path& path);
TextStream open_standard_input();
/// A stream over a file's bytes that are in memory already.
TextStream text_stream(std::string name, std::string bytes);

/// Throws InputError, which names the file and the limit, if `bytes` are more than that.
void check_size(const TextStream& stream, std::size_t bytes, std::size_t limit_bytes);

/// The whole text with "\n" line ends; refuses more than `limit_bytes`.
std::string read_all(const TextStream& stream, std::size_t limit_bytes);

} // namespace flmagen
