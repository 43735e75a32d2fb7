// The command-line options for a VCD or SAIF file of a design's activity.
#pragma once

#include <optional>
#include <string>

namespace flmagen {

struct RecordingOptions {
    std::string file;  ///< A value change dump, or a SAIF file.
    std::string scope; ///< The design's instance in it; empty for the one that fits best.
    std::string from;  ///< The window in a dump, as typed; empty for the dump's own ends.
    std::string to;
    std::optional<double> freq_mhz; ///< Rescales the file's times to this frequency.
    std::optional<int> ops;         ///< The operations in a SAIF file that has no clock.
    bool replay = false;            ///< Whether a dump of every net is replayed from its ports too.
};

} // namespace flmagen
