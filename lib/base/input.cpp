#include "base/input.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cstring>
#include <memory>
#include <utility>

namespace flmagen {
namespace {

/// Converts pieces of a file to UTF-8. The encoding is detected from the first piece.
class Decoder {
public:
    void append(std::string_view bytes, std::string& text) {
        if (encoding_ == Encoding::unknown) bytes.remove_prefix(detect(bytes));
        if (encoding_ == Encoding::utf8) {
            text += bytes;
            return;
        }
        const std::size_t low = encoding_ == Encoding::utf16_little ? 0 : 1;
        for (std::size_t i = 0; i + 1 < bytes.size(); i += 2)
            append_unit(static_cast<unsigned char>(bytes[i + low]) |
                            static_cast<unsigned char>(bytes[i + 1 - low]) << 8,
                        text);
    }

    /// Whether text that starts with these bytes is UTF-8 with no byte-order mark, and so needs no
    /// conversion.
    static bool leaves_alone(std::string_view bytes) {
        Decoder decoder;
        return decoder.detect(bytes) == 0 && decoder.encoding_ == Encoding::utf8;
    }

private:
    enum class Encoding { unknown, utf8, utf16_little, utf16_big };

    /// Detects the encoding, and returns the length of the byte-order mark. Without a mark, the
    /// text is taken for UTF-16 if exactly one of its first two bytes is zero.
    std::size_t detect(std::string_view bytes) {
        const bool little = bytes.starts_with("\xff\xfe");
        const bool big = bytes.starts_with("\xfe\xff");
        const bool wide = bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0);
        encoding_ = Encoding::utf8;
        if (little || (wide && bytes[1] == 0)) encoding_ = Encoding::utf16_little;
        if (big || (wide && bytes[0] == 0)) encoding_ = Encoding::utf16_big;
        if (little || big) return 2;
        return bytes.starts_with("\xef\xbb\xbf") ? 3 : 0;
    }

    void append_unit(unsigned unit, std::string& text) {
        if ((unit & 0xfc00) == 0xd800) {
            surrogate_ = unit & 0x3ff;
            return;
        }
        if ((unit & 0xfc00) == 0xdc00) unit = 0x10000 + (surrogate_ << 10 | (unit & 0x3ff));
        const int more = int{unit >= 0x80} + int{unit >= 0x800} + int{unit >= 0x10000};
        text += static_cast<char>(more == 0 ? unit : (0xff80U >> more) | unit >> (6 * more));
        for (int i = more - 1; i >= 0; --i)
            text += static_cast<char>(0x80 | (unit >> (6 * i) & 63));
    }

    Encoding encoding_ = Encoding::unknown;
    unsigned surrogate_ = 0;
};

TextStream gzip_stream(const std::string& name, gzFile opened) {
    if (opened == nullptr) throw FileError("cannot read {}: {}", quote(name), strerror(errno));
    const std::shared_ptr<gzFile_s> file(opened, gzclose);
    constexpr unsigned piece_bytes = 1 << 18; // even, so that no UTF-16 unit is split
    gzbuffer(opened, piece_bytes / 2);
    return {name, [name, file, decoder = Decoder(), lines = std::size_t{1},
                   piece = std::string(piece_bytes, 0)](std::string& text) mutable {
                const int count = gzread(file.get(), piece.data(), piece_bytes);
                int error = Z_OK;
                gzerror(file.get(), &error);
                if (error == Z_ERRNO)
                    throw FileError("cannot read {}: {}", quote(name), strerror(errno));
                if (gzdirect(file.get()) == 0)
                    lines += std::count(piece.data(), piece.data() + std::max(count, 0), '\n');
                if (error != Z_OK)
                    Location{name, lines}.refuse("the gzip data is truncated or damaged");
                decoder.append({piece.data(), static_cast<std::size_t>(count)}, text);
                return count > 0;
            }};
}

} // namespace

TextStream open_text(const std::filesystem::path& path) {
    gzFile file = gzopen(path.c_str(), "rbe");
    TextStream stream = gzip_stream(path.string(), file);
    std::error_code not_a_plain_file;
    const std::uintmax_t bytes = std::filesystem::file_size(path, not_a_plain_file);
    if (!not_a_plain_file && gzdirect(file) != 0) stream.file_bytes = bytes;
    return stream;
}

TextStream open_standard_input() {
    return gzip_stream("standard input", gzdopen(dup(STDIN_FILENO), "rb"));
}

TextStream text_stream(std::string name, std::string bytes) {
    return {std::move(name), [bytes = std::move(bytes)](std::string& text) mutable {
                if (bytes.empty()) return false;
                if (text.empty() && Decoder::leaves_alone(bytes))
                    text = std::exchange(bytes, {});
                else
                    Decoder().append(std::exchange(bytes, {}), text);
                return true;
            }};
}

void check_size(const TextStream& stream, std::size_t bytes, std::size_t limit_bytes) {
    if (bytes > limit_bytes)
        throw InputError("{} is larger than the limit of {} MiB", quote(stream.name),
                         limit_bytes >> 20);
}

std::string read_all(const TextStream& stream, std::size_t limit_bytes) {
    check_size(stream, stream.file_bytes, limit_bytes);
    std::string text;
    try {
        text.reserve(stream.file_bytes);
        while (stream.append(text)) check_size(stream, text.size(), limit_bytes);
    } catch (const std::bad_alloc&) {
        throw FileError("{} is too large for the memory that is free; it has {} MiB or more",
                        quote(stream.name), std::max(text.size(), stream.file_bytes) >> 20);
    }
    std::size_t kept = std::min(text.find('\r'), text.size());
    for (std::size_t i = kept; i < text.size(); ++i) {
        if (text[i] == '\r' && text[i + 1] == '\n') continue;
        text[kept++] = text[i] == '\r' ? '\n' : text[i];
    }
    text.resize(kept);
    return text;
}

} // namespace flmagen
