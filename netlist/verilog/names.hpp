// Verilog's rules for names and comments.
#pragma once

#include <string>
#include <string_view>

namespace flmagen {

/// Whether the name needs no escaping: it has only letters, digits and underscores, does not start
/// with a digit, and is not a keyword of Verilog or SystemVerilog.
bool is_plain_identifier(std::string_view name);

/// Replaces each character that an identifier cannot hold with an underscore, and makes the name
/// start with a letter.
std::string plain_name(std::string name);

/// The name as it stands if it is plain, and escaped if not.
std::string identifier(std::string_view name);

/// Normalizes a name for comparison between tools, which differ in their escapes and in whether '.'
/// or '/' is the hierarchy separator.
std::string canonical_name(std::string_view name);

/// Starts each line of the text with "// ", and replaces any character that could end the comment.
std::string line_comment(std::string_view text);

} // namespace flmagen
