// The ablation study behind docs/saving-energy.md. Each technique is turned off in turn, and the
// rest of the flow adapts to that.
#include "base/text.hpp"
#include "flows/studies/study.hpp"
#include "flows/system/naming.hpp"

#include <fmt/format.h>

namespace flmagen {
namespace {

constexpr const char* papers_exp = "exp I=14 p=28";

/// A unit, and the flags that turn one technique off in it.
struct Omission {
    std::string technique;
    std::string job;
    std::string flags;
};

std::vector<Omission> general_omissions(const std::vector<std::string>& units) {
    std::vector<std::pair<std::string, std::string>> ways = {
        {"Pipeline registers", "stages=0"}, {"More stages than timing needs", "goal=latency"}};
    for (const TechniqueDescription& technique : all_techniques)
        ways.emplace_back(technique.summary, fmt::format("without={}", technique.name));
    std::vector<Omission> omissions;
    for (const auto& [technique, flags] : ways)
        for (const std::string& unit : units) omissions.push_back({technique, unit, flags});
    return omissions;
}

std::vector<Omission> particular_omissions() {
    std::vector<Omission> omissions;
    for (const char* job : {"exp bits=16", papers_exp, "exp bits=52", "flma-dot log-s=9"})
        omissions.push_back({"exp's first digits and products come from small tables", job,
                             "choose=exp.tables=none+exp.tabled_products=0"});
    omissions.push_back({"exp finds its late digits together", papers_exp, "choose=exp.groups=0"});
    omissions.push_back(
        {"log gets the late E from v and the residual", "log", "choose=log.recompute=none"});
    for (const char* job : {"flma-dot log-s=9", "float-dot"})
        omissions.push_back(
            {"A dot unit's idle registers sit behind clock gates", job, "no-clock-gating"});
    return omissions;
}

/// Runs each unit with and without the flags, and each job only once.
class Ablation {
public:
    Ablation(Lab& lab, const std::vector<Omission>& omissions) : lab_(lab) {
        for (const Omission& omission : omissions)
            for (const std::string& flags : {std::string(), omission.flags})
                if (const std::string job = job_of(omission.job, flags);
                    std::ranges::count(jobs_, job) == 0)
                    jobs_.push_back(job);
        reports_ = lab.run(jobs_);
    }

    [[nodiscard]] const std::vector<Report>& reports() const { return reports_; }
    [[nodiscard]] const Report& report(const std::string& job, const std::string& flags) const {
        return reports_[std::ranges::find(jobs_, job_of(job, flags)) - jobs_.begin()];
    }
    [[nodiscard]] double change_percent(const Omission& omission, const Figure& figure) const {
        return 100 *
               (figure(report(omission.job, omission.flags)) / figure(report(omission.job, "")) -
                1);
    }

private:
    [[nodiscard]] std::string job_of(const std::string& job, const std::string& flags) const {
        return sized(lab_, job) + " " + flags;
    }

    const Lab& lab_;
    std::vector<std::string> jobs_;
    std::vector<Report> reports_;
};

/// "choose=a+b" as "--choose a --choose b".
std::string as_typed(const std::string& words) {
    Arguments flags = flags_from("any " + words);
    flags.erase("unit");
    std::string text;
    for (const auto& [name, values] : flags)
        for (const std::string& value : split(values, repeat_mark))
            text += command_flags({{name, value}});
    return std::string(trim(text));
}

Page techniques_page(Lab& lab) {
    const std::vector<std::string> units =
        lab.options.quick ? std::vector<std::string>{papers_exp}
                          : std::vector<std::string>{papers_exp, "log", "float-fma"};
    const std::vector<Omission> general = general_omissions(units);
    const std::vector<Omission> particular = particular_omissions();
    std::vector<Omission> goals;
    for (const char* job : {papers_exp, "log"})
        for (const char* goal : {"area", "latency"})
            goals.push_back({goal, job, fmt::format("goal={}", goal)});
    std::vector<Omission> all = general;
    all.insert(all.end(), particular.begin(), particular.end());
    all.insert(all.end(), goals.begin(), goals.end());
    const Ablation runs(lab, all);

    Table each{"The change in energy when one technique is taken out",
               {"Technique", "Taken out by"}};
    for (const std::string& unit : units)
        each.columns.push_back(runs.report(unit, "").unit + ", %");
    for (const Omission& omission : general) {
        if (omission.job == units[0])
            each.rows.push_back({omission.technique, as_typed(omission.flags)});
        each.rows.back().emplace_back(runs.change_percent(omission, figures::energy));
    }
    Table own{"The change when a technique specific to one unit is taken out",
              {"Technique", "Taken out by", "Unit", "Energy, %", "Area, %"}};
    for (const Omission& omission : particular)
        own.rows.push_back({omission.technique, as_typed(omission.flags),
                            command_flags(flags_from(sized(lab, omission.job))).substr(1),
                            runs.change_percent(omission, figures::energy),
                            runs.change_percent(omission, figures::area)});
    Table aims{"The result of each --goal",
               {"Unit", "Goal", "Cycles", "Area, um2", "Energy, pJ", "Zero-delay, pJ"}};
    for (const char* job : {papers_exp, "log"})
        for (const char* flags : {"", "goal=area", "goal=latency"}) {
            const Report& report = runs.report(job, flags);
            aims.rows.push_back({report.unit, report.parameters["goal"], figures::cycles.of(report),
                                 figures::area.of(report), figures::energy.of(report),
                                 figures::zero_delay_energy.of(report)});
        }
    const Omission& dearest = *std::ranges::max_element(general, {}, [&](const Omission& omission) {
        return runs.change_percent(omission, figures::energy);
    });
    const std::string verdict =
        fmt::format("This study takes out flmagen's energy-saving techniques one at a time, and "
                    "gives the change in energy; a positive change is energy that the technique "
                    "saves. Of the techniques that apply to every unit, the one that matters most "
                    "is taken out by {}: the unit {} then uses {:.0f} % more energy.",
                    as_typed(dearest.flags), runs.report(dearest.job, "").unit,
                    runs.change_percent(dearest, figures::energy));
    return {"What saves energy", {verdict, each, own, aims, Lab::provenance(runs.reports())}};
}

} // namespace

Study techniques_study() {
    return {"techniques", "What each optimization saves, and what each goal gives",
            techniques_page};
}

} // namespace flmagen
