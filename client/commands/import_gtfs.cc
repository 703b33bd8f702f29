#include <absl/strings/str_split.h>
#include <fmt/format.h>

#include <utility>

#include "client/commands/import.h"
#include "client/import/gtfs/listing.h"
#include "client/import/gtfs/reader.h"
#include "client/import/source/dates.h"
#include "client/tables/archive.h"
#include "client/terminal/output.h"
#include "client/terminal/table.h"
#include "solver/messages/service_day.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

namespace gtfs = importing::gtfs;
using rail::InputError;

struct Arguments {
  std::optional<std::string> date;
  std::vector<std::string> routes;
  std::vector<std::string> skipped;
  bool keep_buses = false;
  ImportOptions options;
};

// "daily", or "MTWTF--".
std::string FormatWeekdays(gtfs::Weekdays days) {
  if (days.all()) return "daily";
  std::string letters = "MTWTFSS";
  for (size_t day = 0; day < days.size(); ++day) {
    if (!days[day]) letters[day] = '-';
  }
  return letters;
}

std::string FormatRoutes(gtfs::Feed& feed, std::optional<absl::CivilDay> date) {
  const std::vector<gtfs::ListedRoute> routes = gtfs::ListRoutes(feed, date);
  if (routes.empty()) {
    throw InputError(feed.name() +
                     " has no rail routes; if it lists trains as buses, give --route and "
                     "--keep-buses");
  }
  Table table = {{"Route", "Short name", "Mode", "Dates", "Days",
                  date ? "Trips on " + absl::FormatCivilTime(*date) : "Trips", "Name"}};
  for (const auto& [route, first, last, weekdays, trips] : routes) {
    table.push_back(
        {route.id, route.short_name, std::string(Name(route.mode)),
         first ? absl::FormatCivilTime(*first) + " to " + absl::FormatCivilTime(*last) : "none",
         FormatWeekdays(weekdays), std::to_string(trips), route.long_name});
  }
  return FormatTable(std::move(table));
}

gtfs::Feed OpenFeed(const ImportOptions& options) {
  return {options.source, tables::OpenArchive(options.source), options.encoding.value_or("")};
}

void CheckAgencysZone(const std::string& zone) {
  try {
    messages::CheckTimeZone(zone);
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("agency.txt: {}; give the right one with --time-zone", error.what()));
  }
}

// Where the date or a route is missing or has no trains, the list of routes comes with the error.
importing::Draft ReadFeed(const Arguments& arguments, std::optional<absl::CivilDay> date) {
  gtfs::Feed feed = OpenFeed(arguments.options);
  try {
    if (arguments.routes.empty() || !date) {
      throw InputError(arguments.routes.empty() ? "choose one or more of these routes with --route"
                                                : "choose a day with --date YYYY-MM-DD",
                       InputError::Kind::kNotFound);
    }
    importing::Draft draft = gtfs::ReadDraft(feed, {.date = *date,
                                                    .routes = arguments.routes,
                                                    .skipped = arguments.skipped,
                                                    .keep_buses = arguments.keep_buses});
    if (!arguments.options.time_zone) CheckAgencysZone(draft.time_zone);
    return draft;
  } catch (const InputError& error) {
    if (error.kind() != InputError::Kind::kNotFound) throw;
    const std::vector<std::string> lines =
        absl::StrSplit(FormatRoutes(feed, date), '\n', absl::SkipEmpty());
    for (const std::string& line : lines) PrintNote(line);
    throw;
  }
}

void ImportGtfs(const Arguments& arguments) {
  std::optional<absl::CivilDay> date;
  if (arguments.date) date = importing::ToDate("--date", *arguments.date);
  const ImportOptions& options = arguments.options;
  if (!arguments.routes.empty() || options.output || options.write_line) {
    return Import(options, [&] { return ReadFeed(arguments, date); });
  }
  gtfs::Feed feed = OpenFeed(options);
  Print(FormatRoutes(feed, date));
  PrintNote("Choose a day with --date, and a line with --route; it may be repeated.");
}

}  // namespace

void AddImportGtfs(Command& import_command) {
  Command command = import_command.Subcommand("gtfs", "Make a timetable from a GTFS feed");
  Arguments& arguments = command.Runs(ImportGtfs);
  command.Positional("FEED", arguments.options.source, "A zip or a folder");
  command.Option("--date", "YYYY-MM-DD", arguments.date, "The service day");
  command.RepeatableOption("--route", "ID", arguments.routes,
                           "A route's id or name; with none, the rail routes are listed");
  arguments.options.AddTo(command);
  command.RepeatableOption("--skip", "TRAIN", arguments.skipped,
                           "Leave out this train or trip_id; may be repeated");
  command.Flag("--keep-buses", arguments.keep_buses, "Take what looks like a bus for a train");
  command.Option("--time-zone", "ZONE", arguments.options.time_zone, "In place of the agency's");
  command.Examples({
      "meetpass import gtfs feed.zip",
      "meetpass import gtfs feed.zip --date 2026-05-13 --route S7 -o s7.json",
  });
}

}  // namespace meetpass::client
