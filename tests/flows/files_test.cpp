#include "flows/system/output_folder.hpp"
#include "support.hpp"

namespace flmagen::test {

TEST_CASE("an output folder replaces its own files, and never the user's") {
    const Desk desk;
    const auto publish = [&](const std::vector<std::string>& names, const std::string& text) {
        Workspace made;
        for (const std::string& name : names) made.keep(name, text);
        OutputFolder(desk.path(), "run", {}).publish(made, text);
    };
    desk.write("notes.txt", "mine");
    publish({"a.v", "b.v", "c.v"}, "first");
    CHECK(OutputFolder(desk.path(), "run", {}).holds("first"));
    desk.write("c.v", "edited");
    CHECK_FALSE(OutputFolder(desk.path(), "run", {}).holds("first"));
    CHECK_REFUSES(publish({"a.v", "c.v"}, "second"), "has been changed");
    CHECK_REFUSES(publish({"a.v", "notes.txt"}, "second"), "was not written by");
    CHECK(desk.read("a.v") == "first");
    publish({"a.v"}, "third");
    CHECK(desk.read("a.v") == "third");
    CHECK_FALSE(exists(desk.path() / "b.v"));
    CHECK(desk.read("c.v") == "edited");
    CHECK(desk.read("notes.txt") == "mine");
}

TEST_CASE("a download is kept only if its checksum is right") {
    const Desk mirror;
    const Desk cache;
    Console silent(true);
    mirror.write("cells.lib", "good");
    const auto fetch = [&](const std::string& name, const std::string& content) {
        fetch_files({"file://" + mirror.path().string(), {{name, sha256(content)}}},
                    cache.path() / "pdk", silent);
    };
    CHECK_REFUSES(fetch("cells.lib", "other"), "SHA-256");
    CHECK_REFUSES(fetch("absent.lib", "good"), "cannot fetch");
    CHECK_FALSE(exists(cache.path() / "pdk"));
    fetch("cells.lib", "good");
    CHECK(cache.read("pdk/cells.lib") == "good");
    CHECK_REFUSES(fetch("cells.lib", "other"), "left alone");
}

TEST_CASE("a damaged copy of a library in the cache is made again") {
    const double gate_delay_ps = cells_named(usual_pdk()).catalog.gate_delay_ps();
    for (const auto& copy : std::filesystem::directory_iterator(cache_folder() / "libraries"))
        write_atomically(copy, replace_all(read_bytes(copy), "\"0.0", "\"0.9"));
    CHECK(cells_named(usual_pdk()).catalog.gate_delay_ps() == gate_delay_ps);
}

} // namespace flmagen::test
