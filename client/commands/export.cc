#include <fmt/format.h>

#include "client/commands/commands.h"
#include "client/days/day_source.h"
#include "client/terminal/output.h"
#include "client/views/calls_view.h"
#include "client/views/quantities.h"
#include "solver/messages/quoting.h"

namespace meetpass::client {
namespace {

struct Arguments {
  DaySource source;
  bool bom = false;
};

void Export(const Arguments& arguments) {
  const ScheduledDay day = arguments.source.Get();
  const rail::Timetable& timetable = *day.situation.timetable();
  const std::vector<TrainRun> runs = ToRuns(timetable, day.schedule);
  arguments.source.Write((arguments.bom ? "\xEF\xBB\xBF" : "") + FormatCalls(timetable, runs));

  std::vector<std::string_view> absent;
  for (const TrainRun& run : runs) {
    if (!HasCalls(run)) absent.emplace_back(run.id);
  }
  if (absent.empty()) return;
  PrintNote(fmt::format("no rows for {}, cancelled or in no station: {}",
                        Count(std::ssize(absent), "train"), messages::QuoteAll(absent)));
}

}  // namespace

void AddExport(Command& program) {
  Command command = program.Subcommand("export", "Write a schedule as CSV, a row for each call");
  Arguments& arguments = command.Runs(Export);
  command.Flag("--bom", arguments.bom, "Begin with a byte-order mark, by which Excel knows UTF-8");
  arguments.source.AddTo(command, "CSV");
  command.Examples({
      "meetpass export -o today.csv",
      "meetpass export --territory fse-line-1 --revision 12",
      "meetpass export examples/otter-ring.json --events examples/otter-ring-events.jsonl",
  });
}

}  // namespace meetpass::client
