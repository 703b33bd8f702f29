#include <absl/strings/str_replace.h>
#include <fmt/format.h>

#include "client/cli/commands/commands.h"
#include "client/cli/files/input_files.h"
#include "client/reports/summary_view.h"
#include "client/reports/terminal.h"
#include "proto/text/quoting.h"
#include "solver/checker/timetable_conflicts.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

struct ValidateArguments {
  std::string timetable;
  bool strict = false;
  bool json = false;
};

// Prints findings as they come, since there may be more conflicts than memory holds.
class Listing {
 public:
  Listing(std::string_view kind, bool json) : kind_(kind), json_(json) {}

  void Add(const std::string& finding) {
    const std::string text = text::Printable(finding);
    Print(json_ ? fmt::format(R"({}"{}")", count_ > 0 ? "," : "",
                              absl::StrReplaceAll(text, {{"\\", "\\\\"}, {"\"", "\\\""}}))
                : fmt::format("{}: {}\n", kind_, text));
    ++count_;
  }
  std::int64_t count() const { return count_; }
  std::string Total() const {
    return count_ == 0 ? fmt::format("no {}s", kind_) : Count(count_, kind_);
  }

 private:
  std::string_view kind_;
  bool json_;
  std::int64_t count_ = 0;
};

void Validate(const ValidateArguments& arguments) {
  const ExaminedTimetable file = ExamineTimetableFile(arguments.timetable);
  Listing faults("fault", arguments.json);
  Listing conflicts("conflict", arguments.json);
  if (arguments.json) Print(R"({"faults":[)");
  for (const std::string& fault : file.faults) faults.Add(fault);
  if (arguments.json) Print(R"(],"conflicts":[)");
  checker::ForEachTimetableConflict(file.usable,
                                    [&](const std::string& text) { conflicts.Add(text); });
  if (arguments.json) Print("]}\n");

  std::string verdict = fmt::format("{} has {}", file.name, faults.Total());
  const auto usable = std::ssize(file.usable.trains);
  if (usable > 0) verdict += " and " + conflicts.Total();
  if (usable < file.trains) {
    verdict += fmt::format("; {} could not be checked for conflicts",
                           Count(file.trains - usable, "train"));
  }
  if (faults.count() > 0 || (arguments.strict && conflicts.count() > 0))
    throw rail::InputError(verdict);
  if (arguments.json) return;
  Print(fmt::format(
      "{}: {} on {}.{}\n", verdict, Count(usable, "train"),
      Count(std::ssize(file.usable.segments), "segment"),
      conflicts.count() > 0 ? " It can be loaded; the first schedule resolves conflicts." : ""));
}

}  // namespace

void AddValidate(Command& program) {
  Command command =
      program.Subcommand("validate", "List all of a timetable's faults and conflicts");
  ValidateArguments& arguments = command.Runs(Validate);
  command.Positional("TIMETABLE", arguments.timetable, "A JSON file, or - for standard input");
  command.Flag("--strict", arguments.strict, "Exit with status 2 for conflicts, as for faults");
  command.Flag("--json", arguments.json, R"(Print {"faults": [...], "conflicts": [...]})");
  command.Examples({
      "meetpass validate examples/fse-line-1.json",
      "meetpass validate tomorrow.json --strict --json",
  });
}

}  // namespace meetpass::client
