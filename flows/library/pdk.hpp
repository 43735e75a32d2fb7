// Where cell libraries are found, and how ASAP7 is fetched.
#pragma once

#include "flows/system/console.hpp"
#include "reports/page.hpp"

#include <filesystem>

namespace flmagen {

struct Pdk {
    std::string name;
    std::vector<std::filesystem::path> files;
};

/// $XDG_CACHE_HOME/flmagen, or ~/.cache/flmagen.
std::filesystem::path cache_folder();

/// Searches each folder of FLMAGEN_PDK_PATH, then the cache, and for osu018 Debian's location.
std::optional<Pdk> find_pdk(const std::string& name);

/// Chooses `files` if there are any, else the named PDK, else ASAP7, else osu018 with a note.
Pdk choose_pdk(const std::string& name, const std::vector<std::string>& files, Console& console);

Table list_pdks();

/// The capacitance per micrometre of a signal wire in the named PDK, if a figure is known for it.
std::optional<double> known_wire_ff_per_um(const std::string& name);

/// File names and their SHA-256 hashes, under one base URL.
struct Download {
    std::string address;
    std::vector<std::pair<std::string, std::string>> files;
};

/// A file appears in the folder only once it is whole and checked.
void fetch_files(const Download& download, const std::filesystem::path& folder, Console& console);

/// Downloads the PDK into the cache, and returns its folder there. FLMAGEN_PDK_MIRROR overrides the
/// base URL.
std::filesystem::path fetch_pdk(const std::string& name, Console& console);

} // namespace flmagen
