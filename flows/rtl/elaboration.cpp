#include "flows/rtl/elaboration.hpp"

#include "base/text.hpp"
#include "netlist/verilog/hierarchy.hpp"
#include "netlist/verilog/names.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace flmagen {
namespace {

using rtlil::written_name;

/// Yosys needs many minutes and gigabytes for a memory of this size.
constexpr std::size_t most_memory_bits = 1 << 20;

/// The top is instantiated in a wrapper module, so that its name and parameters stay out of the
/// Yosys script, and the parameter values keep their signs.
constexpr const char* wrapper_script = "read_verilog @wrapper.v\nhierarchy -top @wrapper\n";
/// `insbuf` stops Yosys from replacing an inout port with the z that is assigned to it. The last
/// three commands find three-state drivers that release only some bits of a word.
constexpr const char* elaboration_script = R"(insbuf i:* o:* %i
proc -noopt
chformal -remove
delete t:$print t:$check
tribuf
write_rtlil @elaborated.il
simplemap t:$mux
tribuf
tee -q -o @drivers.il dump -m t:$tribuf t:$_TBUF_
)";
constexpr const char* wrapper_name = "_flmagen_wrapper";

/// With `fixed_only`, it leaves out the instances that set parameters, since those can end a
/// recursion, and the copies of modules that Yosys derives for them, whose names start with `$`.
verilog::Hierarchy hierarchy_of(const rtlil::Design& design, const RtlSources& sources,
                                bool fixed_only) {
    verilog::Hierarchy hierarchy;
    for (const auto& [name, module] : design.modules) {
        if (module.is_black_box || (fixed_only && name.starts_with('$'))) continue;
        std::vector<verilog::Use>& uses = hierarchy[written_name(name)];
        for (const auto& [instance, cell] : module.cells) {
            const bool is_fixed = cell.parameters.empty() && !cell.type.starts_with('$');
            if (design.modules.contains(cell.type) && (is_fixed || !fixed_only))
                uses.push_back({written_name(cell.type), sources.locate(cell.source)});
        }
    }
    return hierarchy;
}

/// Every module, with its default parameters.
rtlil::Design survey(RtlSources& sources) {
    sources.require_read(sources.read_and_run(false, "write_rtlil @survey.il\n"));
    rtlil::Design design(sources.read("survey.il"));
    verilog::refuse_recursion(hierarchy_of(design, sources, true));
    return design;
}

std::string outermost_module(RtlSources& sources, std::vector<std::string>& warnings) {
    const rtlil::Design design = survey(sources);
    for (const auto& [name, module] : design.modules)
        if (module.is_top) return written_name(name);
    const verilog::Hierarchy hierarchy = hierarchy_of(design, sources, false);
    const std::vector<std::string> roots = verilog::outermost(hierarchy);
    if (hierarchy.empty())
        Location{sources.first_file()}.refuse("there is no module with any logic");
    if (roots.empty())
        throw InputError("every module is used by another; name the design's with --top");
    if (roots.size() > 1)
        warnings.push_back(fmt::format(
            "{} is taken as the design, though no module uses {} either; choose with --top",
            quote(roots[0]), quote(join({roots.begin() + 1, roots.end()}, ", "))));
    return roots[0];
}

/// Whether the value is a Verilog number or string, with no text that could break out of the
/// wrapper's instantiation.
bool is_literal(std::string_view value) {
    if (value.size() >= 2 && value.starts_with('"') && value.ends_with('"'))
        return value.substr(1, value.size() - 2).find_first_of("\"\\\r\n") ==
               std::string_view::npos;
    if (value.starts_with('-')) value.remove_prefix(1);
    return !value.empty() && (is_digit(value[0]) || value[0] == '\'') &&
           std::ranges::all_of(
               value, [](char c) { return is_word_character(c) || c == '\'' || c == '.'; });
}

std::string parameter_name(const std::string& parameter) {
    return parameter.substr(0, parameter.find('='));
}

std::string wrapper(const std::string& top, const std::vector<std::string>& parameters) {
    if (std::ranges::any_of(top, is_space))
        throw InputError("--top {} is not a valid module name", quote(top));
    std::vector<std::string> settings;
    for (const std::string& parameter : parameters) {
        const std::string name = parameter_name(parameter);
        const std::string value = parameter.substr(std::min(name.size() + 1, parameter.size()));
        if (!is_plain_identifier(name) || !is_literal(value))
            throw InputError(
                "--param {} must be NAME=VALUE, with a Verilog number or a string in double quotes",
                quote(parameter));
        settings.push_back(fmt::format(".{}({})", name, value));
    }
    return fmt::format("module {}; {} {} top (); endmodule\n", wrapper_name, identifier(top),
                       settings.empty() ? "" : "#(" + join(settings, ", ") + ")");
}

/// After Yosys fails, checks whether the cause is a bad --top or --param, or a recursive module,
/// which crashes an older Yosys.
void check_request(RtlSources& sources, const std::string& top,
                   const std::vector<std::string>& parameters) {
    const rtlil::Design design = survey(sources);
    const auto module = design.modules.find("\\" + top);
    if (module == design.modules.end())
        throw InputError(
            "there is no module {} for --top; the outermost modules are {}", quote(top),
            quote(join(verilog::outermost(hierarchy_of(design, sources, false)), ", ")));
    const std::vector<std::string>& known = module->second.parameters;
    for (const std::string& parameter : parameters)
        if (const std::string name = parameter_name(parameter);
            std::ranges::count(known, name) == 0)
            throw InputError("--param {} is not a parameter of {}{}", quote(name), quote(top),
                             spelling_hint(name, known));
}

/// Checks the elaborated modules for what must be refused or warned of, and patches their RTLIL.
class Review {
public:
    Review(const RtlSources& sources, const liberty::Library& library, Elaborated& result)
        : sources_(sources), library_(library), result_(result), design_(result.design) {}

    void check(const rtlil::Module& module) {
        for (const std::size_t line : module.undefined_ties) design_.lines[line].clear();
        std::set<std::string> written;
        for (const auto& [name, cell] : module.cells) {
            if (cell.type == "$_BUF_" && rtlil::is_undefined(cell.ports.at("\\A").signal))
                design_.erase(cell);
            if (cell.type.starts_with("$memwr"))
                written.insert(replace_all(cell.parameters.at("\\MEMID"), "\\", ""));
            if (design_.modules.contains(cell.type))
                tie_open_inputs(name, cell);
            else if (cell.type.starts_with('\\'))
                refuse_missing(cell);
        }
        for (const auto& [name, memory] : module.memories)
            if (name.starts_with('\\'))
                warn_of_memory(written_name(name), memory,
                               written.contains('"' + written_name(name) + '"'));
    }

    /// Three-state drivers of a bus can be merged only within one module. So modules that contain
    /// any, at any depth, are left to be flattened, and all others get `keep_hierarchy`.
    void keep_modules_without(const rtlil::Design& drivers) {
        std::set<std::string> flattened;
        for (const auto& [name, module] : drivers.modules)
            for (const auto& entry : module.cells) {
                flattened.insert(name);
                warn(entry.second, "this three-state driver is built as plain logic, which never "
                                   "releases its net; a port that it drives counts as an output");
            }
        for (std::size_t before = 0; std::exchange(before, flattened.size()) != flattened.size();)
            for (const auto& [name, module] : design_.modules)
                for (const auto& entry : module.cells)
                    if (flattened.contains(entry.second.type)) flattened.insert(name);
        for (const auto& [name, module] : design_.modules)
            if (!flattened.contains(name))
                design_.lines[module.header_line].insert(0, "attribute \\keep_hierarchy 1\n");
    }

private:
    void warn(const rtlil::Item& item, const std::string& text) {
        const std::string warning = placed(sources_.locate(item.source), text);
        if (warned_.insert(warning).second) result_.warnings.push_back(warning);
    }

    [[noreturn]] void refuse_missing(const rtlil::Cell& cell) const {
        const std::string type = written_name(cell.type);
        const Location at = sources_.locate(cell.source);
        if (const liberty::Cell* known = library_.find(type);
            known != nullptr && known->kind == liberty::Cell::Kind::unsupported)
            at.refuse("the cell {} cannot be simulated: {}", quote(type),
                      known->unsupported_because);
        at.refuse("{} is neither a module of these files nor a cell of the library; add its file "
                  "to --rtl",
                  quote(type));
    }

    void tie_open_inputs(const std::string& name, const rtlil::Cell& cell) {
        const rtlil::Module& inner = design_.modules.at(cell.type);
        for (const auto& [port, wire] : inner.wires) {
            const auto given = cell.ports.find(port);
            if (!wire.is_input || (given != cell.ports.end() && given->second.signal != "{ }"))
                continue;
            if (given != cell.ports.end()) design_.lines[given->second.line].clear();
            design_.lines[cell.last_line].insert(0, fmt::format("    connect {} {}'{}\n", port,
                                                                wire.width,
                                                                std::string(wire.width, '0')));
            warn(cell, fmt::format("the input {} of {} is not connected, and is taken as 0",
                                   quote(written_name(port)), quote(written_name(name))));
        }
    }

    void warn_of_memory(const std::string& name, const rtlil::Memory& memory, bool written) {
        const std::string what = fmt::format("the memory {}, of {} words of {} bits,", quote(name),
                                             memory.words, memory.width);
        if (memory.words * memory.width > most_memory_bits)
            sources_.locate(memory.source)
                .refuse("{} is larger than the limit of {} bits; give --netlist with a macro in "
                        "its place",
                        what, most_memory_bits);
        warn(memory, what + (written ? " becomes flip-flops and multiplexers; a RAM macro would "
                                       "have another area and energy"
                                     : " is never written, and becomes logic gates"));
    }

    const RtlSources& sources_;
    const liberty::Library& library_;
    Elaborated& result_;
    rtlil::Design& design_;
    std::set<std::string> warned_;
};

Elaborated by_own_front_end(RtlSources& sources, const std::string& top,
                            const std::vector<std::string>& parameters) {
    Elaborated result{top, {}};
    if (top.empty()) result.top = outermost_module(sources, result.warnings);
    sources.write("wrapper.v", wrapper(result.top, parameters));
    const Completion yosys =
        sources.read_and_run(true, std::string(wrapper_script) + elaboration_script);
    if (yosys.signal != 0 || (yosys.exit_code != 0 && !parameters.empty()))
        check_request(sources, result.top, parameters);
    sources.require_read(yosys);
    result.yosys_output = yosys.output;

    rtlil::Design& design = result.design = rtlil::Design(sources.read("elaborated.il"));
    const auto outer = design.modules.extract(fmt::format("\\{}", wrapper_name));
    const std::string derived =
        outer && !outer.mapped().cells.empty() ? outer.mapped().cells.begin()->second.type : "";
    if (!design.modules.contains(derived) || design.modules.at(derived).is_black_box) {
        check_request(sources, result.top, parameters);
        throw InputError("the module {} has no logic", quote(result.top));
    }
    verilog::refuse_recursion(hierarchy_of(design, sources, true));
    design.erase(outer.mapped());
    design.lines[design.modules.at(derived).header_line] =
        "attribute \\top 1\nmodule \\" + result.top;
    return result;
}

/// Elaborates with `read_slang`. Returns nothing if this Yosys lacks it, or if a name or a value
/// cannot be passed safely in its flags.
std::optional<Elaborated> by_slang(RtlSources& sources, const std::string& top,
                                   const std::vector<std::string>& parameters) {
    if (!top.empty() && !is_plain_identifier(top)) return std::nullopt;
    wrapper("top", parameters); // called only to refuse malformed parameters
    std::vector<std::string> words;
    if (!top.empty()) words = {"--top " + top};
    for (const std::string& parameter : parameters) {
        if (parameter.find_first_of("$#") != std::string::npos) return std::nullopt;
        words.push_back("-G \"" + replace_all(parameter, "\"", "\\\"") + "\"");
    }
    const std::optional<Completion> yosys =
        sources.read_with_slang_and_run(words, elaboration_script);
    if (!yosys || (!yosys->succeeded() && !sources.has_system_verilog())) return std::nullopt;
    sources.require_success(*yosys);
    Elaborated result{top, rtlil::Design(sources.read("elaborated.il")), yosys->output};
    const std::vector<std::string> roots =
        verilog::outermost(hierarchy_of(result.design, sources, false));
    if (roots.size() != 1)
        throw InputError("name the design's module with --top; the outermost modules are {}",
                         quote(join(roots, ", ")));
    result.top = roots[0];
    return result;
}

} // namespace

Elaborated elaborate(RtlSources& sources, const std::string& top,
                     const std::vector<std::string>& parameters, const liberty::Library& library) {
    Elaborated result;
    try {
        result = by_own_front_end(sources, top, parameters);
    } catch (const UnreadRtl&) {
        std::optional<Elaborated> read = by_slang(sources, top, parameters);
        if (!read) throw;
        result = std::move(*read);
    }
    Review review(sources, library, result);
    for (const auto& entry : result.design.modules) review.check(entry.second);
    review.keep_modules_without(rtlil::Design(sources.read("drivers.il")));
    return result;
}

} // namespace flmagen
