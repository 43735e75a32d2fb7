#include "base/files.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <openssl/evp.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstring>
#include <functional>
#include <memory>
#include <random>

namespace flmagen {
namespace {

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;
using Consumer = std::function<void(std::string_view)>;

void for_each_piece(const std::filesystem::path& path, const Consumer& consume) {
    const File file(std::fopen(path.c_str(), "rbe"), std::fclose);
    std::string piece(1 << 16, 0);
    while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0)
        consume({piece.data(), std::fread(piece.data(), 1, piece.size(), file.get())});
    if (!file || std::ferror(file.get()) != 0)
        throw FileError("cannot read {}: {}", quote(path.string()), std::strerror(errno));
}

std::string digest(const std::function<void(const Consumer&)>& produce) {
    const std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> state(EVP_MD_CTX_new(),
                                                                   EVP_MD_CTX_free);
    if (EVP_DigestInit(state.get(), EVP_sha256()) != 1) throw RunError("OpenSSL lacks SHA-256");
    produce([&](std::string_view s) { EVP_DigestUpdate(state.get(), s.data(), s.size()); });
    std::array<unsigned char, 32> hash{};
    EVP_DigestFinal(state.get(), hash.data(), nullptr);
    std::string text;
    for (const unsigned byte : hash) text += fmt::format("{:02x}", byte);
    return text;
}

} // namespace

std::string read_bytes(const std::filesystem::path& path) {
    std::string bytes;
    std::error_code unknown; // a pipe has no size; an unreadable file is reported below
    if (const std::uintmax_t size = file_size(path, unknown); !unknown) bytes.reserve(size);
    for_each_piece(path, [&](std::string_view piece) { bytes += piece; });
    return bytes;
}

void write_atomically(const std::filesystem::path& path, std::string_view bytes) {
    std::random_device entropy;
    const auto draft = path.parent_path() / fmt::format(".flmagen-{:x}{:x}", entropy(), entropy());
    File file(std::fopen(draft.c_str(), "wbxe"), std::fclose);
    if (file && std::fwrite(bytes.data(), 1, bytes.size(), file.get()) == bytes.size() &&
        std::fclose(file.release()) == 0 && std::rename(draft.c_str(), path.c_str()) == 0)
        return;
    const std::string cause = std::strerror(errno);
    unlink(draft.c_str());
    throw FileError("cannot write {}: {}", quote(path.string()), cause);
}

std::string sha256(std::string_view bytes) {
    return digest([&](const Consumer& consume) { consume(bytes); });
}

std::string file_sha256(const std::filesystem::path& path) {
    return digest([&](const Consumer& consume) { for_each_piece(path, consume); });
}

} // namespace flmagen
