#include "client/graph/plot.h"

#include <fmt/format.h>

#include <algorithm>

#include "client/cli/commands/commands.h"
#include "client/cli/day_source.h"
#include "client/reports/calls_view.h"
#include "client/reports/summary_view.h"
#include "client/reports/terminal.h"
#include "proto/text/fields.h"
#include "proto/text/quoting.h"
#include "proto/translation/lookup.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

using rail::InputError;

struct PlotArguments {
  DaySource source;
  std::optional<std::string> route;
  std::vector<std::string> via;
  std::optional<std::string> from;
  std::optional<std::string> until;
};

void ListRoutes(const std::vector<graph::Axis>& axes, const graph::Axis* drawn) {
  for (size_t i = 0; i < axes.size(); ++i) {
    PrintNote(fmt::format("  --route {}  {}{}", i + 1, axes[i].name,
                          &axes[i] == drawn ? "  (drawn)" : ""));
  }
}

const graph::Axis& ChooseAxis(const PlotArguments& arguments, const rail::Timetable& timetable,
                              const std::vector<graph::Axis>& axes) {
  std::vector<rail::SegmentIndex> via;
  via.reserve(arguments.via.size());
  for (const std::string& name : arguments.via)
    via.push_back(translation::FindSegment(timetable, name));
  for (size_t i = 0; i < axes.size(); ++i) {
    const auto passes = [&](rail::SegmentIndex segment) {
      return std::ranges::count(axes[i].stretches, segment, &graph::Stretch::segment) > 0;
    };
    const bool is_named = !arguments.route || arguments.route == std::to_string(i + 1) ||
                          arguments.route == axes[i].name;
    if (is_named && std::ranges::all_of(via, passes)) return axes[i];
  }
  PrintNote("The routes are:");
  ListRoutes(axes, nullptr);
  const std::vector<std::string_view> names(arguments.via.begin(), arguments.via.end());
  throw InputError(fmt::format("there is no route{}{}",
                               arguments.route ? " " + text::Quote(*arguments.route) : "",
                               via.empty() ? "" : " through " + text::QuoteAll(names)));
}

std::optional<rail::Seconds> ParseTime(std::string_view option,
                                       const std::optional<std::string>& text) {
  if (!text) return std::nullopt;
  return text::ToClockTime(option, *text);
}

void Plot(const PlotArguments& arguments) {
  const std::optional<rail::Seconds> from = ParseTime("--from", arguments.from);
  const std::optional<rail::Seconds> until = ParseTime("--until", arguments.until);
  if (until && *until <= from.value_or(0)) {
    throw InputError(fmt::format(
        R"(--until {} is not after {}; after midnight, go on counting the hours: "25:10")",
        rail::FormatClockTime(*until), rail::FormatClockTime(from.value_or(0))));
  }
  const ScheduledDay day = arguments.source.Get();
  const rail::Timetable& timetable = *day.situation.timetable();
  const std::vector<graph::Axis> axes = graph::FindAxes(timetable);
  const graph::Axis& axis = ChooseAxis(arguments, timetable, axes);
  const graph::Hours traffic = graph::HoursOfTraffic(timetable, day.schedule, axis);
  const graph::Hours hours = {from.value_or(traffic.from), until.value_or(traffic.until)};
  if (hours.from >= traffic.until || hours.until <= traffic.from) {
    throw InputError(fmt::format("no train is on {} in those hours; they run between {} and {}",
                                 axis.name, rail::FormatClockTime(traffic.from),
                                 rail::FormatClockTime(traffic.until)));
  }
  arguments.source.Write(graph::Plot(day.timetable, day.situation, day.schedule, axis, hours));
  if (axes.size() == 1 || arguments.route) return;
  PrintNote(fmt::format("This network has {} routes:", axes.size()));
  ListRoutes(axes, &axis);
}

struct ExportArguments {
  DaySource source;
  bool bom = false;
};

void Export(const ExportArguments& arguments) {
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
                        Count(std::ssize(absent), "train"), text::QuoteAll(absent)));
}

}  // namespace

void AddPlot(Command& program) {
  Command command = program.Subcommand("plot", "Draw a schedule's time-distance graph, as SVG");
  PlotArguments& arguments = command.Runs(Plot);
  command.Option("--from", "TIME", arguments.from, "The first train's hour by default");
  command.Option("--until", "TIME", arguments.until, "The last train's by default");
  command.Option("--route", "N", arguments.route, "On a network; the busiest, 1, by default");
  command.RepeatableOption("--via", "SEGMENT", arguments.via,
                           "The busiest route through this segment; may be repeated");
  arguments.source.AddTo(command, "SVG");
  command.Examples({
      "meetpass plot -o today.svg",
      "meetpass plot --from 7:00 --until 11:00 --revision 12 -o morning.svg",
      "meetpass plot examples/otter-ring.json --events examples/otter-ring-events.jsonl --via "
      "Dunnock -o ring.svg",
  });
}

void AddExport(Command& program) {
  Command command = program.Subcommand("export", "Write a schedule as CSV, a row for each call");
  ExportArguments& arguments = command.Runs(Export);
  command.Flag("--bom", arguments.bom, "Begin with a byte-order mark, by which Excel knows UTF-8");
  arguments.source.AddTo(command, "CSV");
  command.Examples({
      "meetpass export -o today.csv",
      "meetpass export --territory fse-line-1 --revision 12",
      "meetpass export examples/otter-ring.json --events examples/otter-ring-events.jsonl",
  });
}

}  // namespace meetpass::client
