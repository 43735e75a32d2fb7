// Whole files as bytes: reading, atomic writing and content hashes.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace flmagen {

std::string read_bytes(const std::filesystem::path& path);

/// Readers see the old file or the whole new one, never a part.
void write_atomically(const std::filesystem::path& path, std::string_view bytes);

/// SHA-256 in hexadecimal.
std::string sha256(std::string_view bytes);
std::string file_sha256(const std::filesystem::path& path);

} // namespace flmagen
