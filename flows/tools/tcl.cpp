#include "flows/tools/tcl.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <memory>
#include <mutex>
#include <span>

#include <tcl.h>

namespace flmagen {
namespace {

/// A file with a command for each of 100,000 nets takes a few seconds, so a longer run is a loop.
constexpr long most_seconds = 30;

int call_command(ClientData command, Tcl_Interp* interpreter, int count, Tcl_Obj* const* objects) {
    const auto answer = [&](const std::string& text, int code) {
        Tcl_SetObjResult(interpreter, Tcl_NewStringObj(text.data(), static_cast<int>(text.size())));
        return code;
    };
    try {
        TclWords words;
        for (Tcl_Obj* object : std::span(objects, count)) words.emplace_back(Tcl_GetString(object));
        return answer((*static_cast<TclCommand*>(command))(words), TCL_OK);
    } catch (const std::exception& error) { // it cannot pass through Tcl's C
        return answer(error.what(), TCL_ERROR);
    }
}

} // namespace

void run_tcl(const std::string& file, const std::string& prelude, const std::string& script,
             const std::map<std::string, TclCommand>& commands) {
    static std::once_flag started;
    std::call_once(started, [] { Tcl_FindExecutable(nullptr); });
    std::map<std::string, TclCommand> bound = commands;
    const std::unique_ptr<Tcl_Interp, void (*)(Tcl_Interp*)> parent(Tcl_CreateInterp(),
                                                                    Tcl_DeleteInterp);
    Tcl_Interp* safe = Tcl_CreateSlave(parent.get(), "user", 1);
    if (safe == nullptr) throw RunError("Tcl cannot start: {}", Tcl_GetStringResult(parent.get()));
    for (auto& [name, command] : bound)
        Tcl_CreateObjCommand(safe, name.c_str(), call_command, &command, nullptr);
    Tcl_Time deadline;
    Tcl_GetTime(&deadline);
    deadline.sec += most_seconds;
    Tcl_LimitSetTime(safe, &deadline);
    Tcl_LimitTypeSet(safe, TCL_LIMIT_TIME);
    for (const std::string* text : {&prelude, &script}) {
        if (Tcl_EvalEx(safe, text->data(), static_cast<int>(text->size()), TCL_EVAL_GLOBAL) ==
            TCL_OK)
            continue;
        const Location at{file, static_cast<std::size_t>(Tcl_GetErrorLine(safe))};
        if (Tcl_LimitExceeded(safe) != 0)
            at.refuse("the script runs for longer than the limit of {} s", most_seconds);
        constexpr std::size_t longest_message = 300;
        at.refuse("{}",
                  join(split(Tcl_GetStringResult(safe), "\r\n"), " ").substr(0, longest_message));
    }
}

TclWords tcl_elements(const std::string& list) {
    int count = 0;
    const char** elements = nullptr;
    if (Tcl_SplitList(nullptr, list.c_str(), &count, &elements) != TCL_OK)
        throw InputError("{} is not a list", quote(list));
    TclWords words(elements, elements + count);
    Tcl_Free(reinterpret_cast<char*>(elements));
    return words;
}

std::string tcl_list(const TclWords& elements) {
    std::vector<const char*> texts;
    texts.reserve(elements.size());
    for (const std::string& element : elements) texts.push_back(element.c_str());
    const std::unique_ptr<char, void (*)(char*)> merged(
        Tcl_Merge(static_cast<int>(texts.size()), texts.data()), Tcl_Free);
    return merged.get();
}

} // namespace flmagen
