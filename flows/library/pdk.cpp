#include "flows/library/pdk.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "flows/system/workspace.hpp"
#include "flows/tools/tool.hpp"

#include <unistd.h>

#include <algorithm>
#include <map>
#include <set>

namespace flmagen {
namespace {

namespace fs = std::filesystem;

constexpr const char* debian_osu018 = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";
constexpr const char* get_asap7 = "run flmagen pdk fetch asap7";
constexpr const char* get_osu018 = "install Debian's package qflow-tech-osu018";

/// The 7.5-track RVT cells at the typical corner, as OpenROAD-flow-scripts has them at its tag
/// 26Q3.
Download asap7_download() {
    return {"https://raw.githubusercontent.com/The-OpenROAD-Project/OpenROAD-flow-scripts/"
            "adeb389e7fbf06ef6a939a895c014f69e6f7aa00/flow/platforms/asap7/lib/NLDM/",
            {{"asap7sc7p5t_AO_RVT_TT_nldm_211120.lib.gz",
              "fe9f1c18e88ab129d63ad82adc256f3a85c7e38e47dabbe0a96749b41087dea1"},
             {"asap7sc7p5t_INVBUF_RVT_TT_nldm_220122.lib.gz",
              "8d6db2c2f83c3c162be54a5e102b2d379fcaaaef2db5f0b1d4152c395d01fea1"},
             {"asap7sc7p5t_OA_RVT_TT_nldm_211120.lib.gz",
              "bbe6d904d58c7367de1ed7639e4eae386c65fa0a5af26ae62dc5e4e2ec52b08b"},
             {"asap7sc7p5t_SEQ_RVT_TT_nldm_220123.lib",
              "57a0b403485b99ebd676942af4673ac086b86c7c75fbdc3e5c0038501dd22ba3"},
             {"asap7sc7p5t_SIMPLE_RVT_TT_nldm_211120.lib.gz",
              "073ac4b6b08f272b6953b0ad54d1d9743767a7d15a0e2964ed86cf44c3dbe00e"}}};
}

std::string file_address(const fs::path& folder) {
    std::string address = "file://";
    for (const char c : absolute(folder).string())
        address += is_word_character(c) || c == '/'
                       ? std::string(1, c)
                       : fmt::format("%{:02x}", static_cast<unsigned char>(c));
    return address;
}

std::vector<fs::path> pdk_roots() {
    const std::vector<std::string> listed = split(environment_variable("FLMAGEN_PDK_PATH"), ":");
    std::vector<fs::path> roots(listed.begin(), listed.end());
    roots.push_back(cache_folder() / "pdk");
    return roots;
}

std::set<fs::path> entries_of(const fs::path& folder) {
    std::error_code missing;
    const fs::directory_iterator entries(folder, missing);
    return {begin(entries), end(entries)};
}

std::vector<std::string> pdk_names() {
    std::set<std::string> names = {"asap7", "osu018"};
    for (const fs::path& root : pdk_roots())
        for (const fs::path& entry : entries_of(root))
            if (find_pdk(entry.filename())) names.insert(entry.filename());
    return {names.begin(), names.end()};
}

} // namespace

fs::path cache_folder() {
    const std::string cache = environment_variable("XDG_CACHE_HOME");
    const std::string home = environment_variable("HOME");
    return (!cache.empty()  ? fs::path(cache)
            : !home.empty() ? fs::path(home) / ".cache"
                            : fs::path(".cache")) /
           "flmagen";
}

std::optional<Pdk> find_pdk(const std::string& name) {
    if (name.empty() || name.find('/') != std::string::npos || name.starts_with('.'))
        return std::nullopt;
    for (const fs::path& root : pdk_roots()) {
        Pdk pdk{name, {}};
        for (const fs::path& file : entries_of(root / name))
            if (!file.filename().string().starts_with('.') &&
                (file.string().ends_with(".lib") || file.string().ends_with(".lib.gz")))
                pdk.files.push_back(file);
        // A fetch that was cut short leaves only some of the files.
        const bool fetched = name == "asap7" && root == cache_folder() / "pdk";
        if (pdk.files.size() >= (fetched ? asap7_download().files.size() : 1)) return pdk;
    }
    if (name == "osu018" && fs::exists(debian_osu018)) return Pdk{name, {debian_osu018}};
    return std::nullopt;
}

Pdk choose_pdk(const std::string& name, const std::vector<std::string>& files, Console& console) {
    if (!files.empty() && !name.empty())
        throw InputError("--pdk and --liberty both name the cells; give only one");
    if (!files.empty()) return {"custom", {files.begin(), files.end()}};
    if (const auto pdk = find_pdk(name.empty() ? "asap7" : name)) return *pdk;
    if (name == "asap7" || name == "osu018")
        throw InputError("--pdk {} is not installed; {}", name,
                         name == "asap7" ? get_asap7 : get_osu018);
    if (!name.empty())
        throw InputError(
            "--pdk {} is not in FLMAGEN_PDK_PATH or the cache{}; flmagen pdk list shows what is",
            quote(name), spelling_hint(name, pdk_names()));
    const auto fallback = find_pdk("osu018");
    if (!fallback)
        throw RunError("there is no cell library; {}, {}, or give --liberty", get_asap7,
                       get_osu018);
    console.note(fmt::format(
        "ASAP7 is not installed, so this uses the OSU 0.18 um library, osu018; to get ASAP7, {}",
        get_asap7));
    return *fallback;
}

std::optional<double> known_wire_ff_per_um(const std::string& name) {
    // These are the capacitance that OpenROAD extracts from routed units, coupling included,
    // divided by the total wire length; see docs/open-flows.md. The figure for osu018 is the mean
    // of metal2 and metal3 as qflow extracts them from its LEF file: the area capacitance at
    // minimum width, plus the edge capacitance once. Counting both edges of a wire would give
    // 0.119.
    const std::map<std::string, double> known = {
        {"asap7", 0.188}, {"sky130hd", 0.188}, {"sg13g2", 0.166}, {"osu018", 0.062}};
    return known.contains(name) ? std::optional(known.at(name)) : std::nullopt;
}

Table list_pdks() {
    Table table{"", {"PDK", "Files", "Where"}};
    for (const std::string& name : pdk_names()) {
        const auto pdk = find_pdk(name);
        table.rows.push_back(
            {name, pdk ? std::ssize(pdk->files) : 0,
             pdk ? pdk->files[0].parent_path().string()
                 : fmt::format("not installed; {}", name == "asap7" ? get_asap7 : get_osu018)});
    }
    return table;
}

void fetch_files(const Download& download, const fs::path& folder, Console& console) {
    const Workspace scratch;
    for (const auto& [name, hash] : download.files) {
        const fs::path target = folder / name;
        if (exists(target)) {
            if (file_sha256(target) == hash) continue;
            throw InputError("{} is not the file that flmagen fetches, so it is left alone; move "
                             "it away and fetch again",
                             quote(target.string()));
        }
        console.status("fetching " + name);
        const std::string address =
            download.address + (download.address.ends_with('/') ? "" : "/") + name;
        const Completion curl = run_program(
            {tools::curl.path(),
             {"--disable", "--fail", "--silent", "--show-error", "--location", "--globoff",
              "--proto", "=https,http,file", "--connect-timeout", "20", "--speed-time", "60",
              "--max-filesize", "200000000", "--output", name, "--url", address},
             scratch.path()});
        if (!curl.succeeded())
            throw RunError("cannot fetch {} ({}); check the network, or set FLMAGEN_PDK_MIRROR",
                           address, quote(trim(curl.output)));
        const std::string bytes = read_bytes(scratch.path() / name);
        if (sha256(bytes) != hash)
            throw RunError("{} does not have the expected SHA-256 checksum, so it was not kept; "
                           "try another FLMAGEN_PDK_MIRROR",
                           address);
        std::error_code reported_by_the_write;
        create_directories(folder, reported_by_the_write);
        const auto lock = delay_interrupts();
        write_atomically(target, bytes);
    }
}

fs::path fetch_pdk(const std::string& name, Console& console) {
    if (name != "asap7")
        throw InputError("only asap7 can be fetched, not {}; for osu018 {}, and put any other in a "
                         "folder of FLMAGEN_PDK_PATH",
                         quote(name), get_osu018);
    Download download = asap7_download();
    const std::string mirror = environment_variable("FLMAGEN_PDK_MIRROR");
    if (mirror.empty() && environment_variable("FLMAGEN_OFFLINE") == "1")
        throw InputError(
            "FLMAGEN_OFFLINE=1 forbids the download; unset it, or set FLMAGEN_PDK_MIRROR");
    if (!mirror.empty())
        download.address = mirror.find("://") != std::string::npos ? mirror : file_address(mirror);
    fs::path folder = cache_folder() / "pdk" / name;
    fetch_files(download, folder, console);
    return folder;
}

} // namespace flmagen
