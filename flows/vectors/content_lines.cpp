#include "flows/vectors/content_lines.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <algorithm>

#include <utility>

namespace flmagen {
namespace {

std::size_t comment_start(std::string_view line) {
    // A spreadsheet's #N/A or #VALUE! is a bad value, and must not pass for a comment.
    std::size_t hash = line.find('#');
    for (const char* error : {"#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NAME?"})
        if (hash != std::string_view::npos && line.substr(hash).starts_with(error))
            hash = std::string_view::npos;
    return std::min({hash, line.find("//"), line.size()});
}

} // namespace

ContentLines::ContentLines(const TextStream& stream, std::size_t limit_bytes)
    : stream_(stream), limit_bytes_(limit_bytes) {
    check_size(stream, stream.file_bytes, limit_bytes);
}

std::optional<std::string> ContentLines::next_raw() {
    for (std::size_t end = position_;;) {
        while (end < buffer_.size() && buffer_[end] != '\n' && buffer_[end] != '\r') ++end;
        if (end - position_ > max_line_bytes)
            Location{stream_.name, number_ + 1}.refuse("a line is longer than the limit of {} MiB",
                                                       max_line_bytes >> 20);
        if (ended_ && position_ >= buffer_.size()) return std::nullopt;
        if (ended_ || end + 1 < buffer_.size()) { // so the LF of a CRLF is in the buffer too
            std::string line = buffer_.substr(position_, end - position_);
            position_ = end + (buffer_.compare(end, 2, "\r\n") == 0 ? 2 : 1);
            ++number_;
            return line;
        }
        buffer_.erase(0, position_);
        end -= std::exchange(position_, 0);
        const std::size_t kept = buffer_.size();
        ended_ = !stream_.append(buffer_);
        if ((bytes_ == 0 && buffer_.starts_with("PK\3\4")) ||
            buffer_.find('\0', kept) != std::string::npos)
            Location{stream_.name, number_ + 1}.refuse(
                "this is not a text file; save the vectors as CSV");
        check_size(stream_, bytes_ += buffer_.size() - kept, limit_bytes_);
    }
}

std::optional<TextLine> ContentLines::next() {
    constexpr std::size_t most_comments = 64;
    while (std::optional<std::string> raw = next_raw()) {
        std::string& line = *raw;
        // No-break spaces, and the byte-order marks and zero-width spaces that pasting leaves
        // behind.
        for (const char* blank : {"\xc2\xa0", "\xef\xbb\xbf", "\xe2\x80\x8b"})
            if (line.find(blank) != std::string::npos) line = replace_all(line, blank, " ");
        const std::size_t end = comment_start(line);
        if (!had_content_ && end < line.size() &&
            trim(std::string_view(line).substr(0, end)).empty()) {
            if (comments.size() == most_comments) comments.pop_front();
            comments.push_back(
                {number_, line.substr(std::min(line.find_first_not_of("#/ ", end), line.size()))});
        }
        line.resize(end);
        if (line.find_first_not_of(" \t\f\v,;|\"\x1a") == std::string::npos ||
            lower_case(trim(line).substr(0, 4)) == "sep=")
            continue;
        had_content_ = true;
        return TextLine{number_, std::move(line)};
    }
    return std::nullopt;
}

} // namespace flmagen
