// Verilog's rules for names and comments.
#pragma once

#include <string>
#include <string_view>

namespace flmagen {

/// Letters, digits and underscores, and no keyword of Verilog or SystemVerilog.
bool is_plain_identifier(std::string_view name);

/// With underscores for what an identifier cannot hold, and a letter first.
std::string plain_name(std::string name);

/// The name as it stands if it is plain, and escaped if not.
std::string identifier(std::string_view name);

/// For comparing names from different tools, which differ on escapes, and on whether '.' or '/'
/// divides the hierarchy.
std::string canonical_name(std::string_view name);

/// Each line of the text behind "// ", with nothing that could end the comment.
std::string line_comment(std::string_view text);

} // namespace flmagen
