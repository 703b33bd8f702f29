#include <absl/time/civil_time.h>
#include <fmt/format.h>

#include <random>
#include <stdexcept>

#include "proto/translation/timetable.h"
#include "tests/bench/bench.h"
#include "tests/support/client_process.h"
#include "tests/support/real_feeds.h"

namespace meetpass::bench {

namespace {

// 100 trains a day, half each way, on a line of 30 stations. Each move is up to two minutes off.
std::string InventedRunning(int days) {
  constexpr int kTrains = 100;
  constexpr int kStations = 30;
  std::mt19937 random(1);
  std::string csv = "date,train,station,arrival,departure,actual_arrival,actual_departure\n";
  for (int day = 0; day < days; ++day) {
    const std::string date = absl::FormatCivilTime(absl::CivilDay(2025, 1, 1) + day);
    for (int train = 0; train < kTrains; ++train) {
      for (int call = 0; call < kStations; ++call) {
        const rail::Seconds arrival =
            4 * rail::kHour + (train / 2 * 20 + train % 2 * 5 + call * 5) * rail::kMinute;
        const auto delay = static_cast<rail::Seconds>(random() % 120);
        csv += fmt::format(
            "{},{},Station {},{},{},{},{}\n", date, train,
            train % 2 == 0 ? call : kStations - 1 - call, rail::FormatClockTime(arrival),
            rail::FormatClockTime(arrival + rail::kMinute), rail::FormatClockTime(arrival + delay),
            rail::FormatClockTime(arrival + rail::kMinute + delay));
      }
    }
  }
  return csv;
}

}  // namespace

void History() {
  PrintHeader({"Days", "File, MB", "Import, ms", "Ratio to 1 day", "Peak, MB"});
  const test::ScratchFolder folder;
  const std::string plan = folder.Write("plan.csv", InventedRunning(1));
  double first = 0;
  for (const int days : {1, 30, 365}) {
    const std::string history = folder.Write("history.csv", InventedRunning(days));
    double megabytes = 0;
    const double time = MillisecondsOf([&] {
      test::ClientProcess process(
          {"import", "csv", plan, "--history", history, "-o", folder.path() / "day.json"});
      if (process.Wait() != 0) throw std::runtime_error(process.err());
      megabytes = process.peak_megabytes();
    });
    if (days == 1) first = time;
    PrintRow({std::to_string(days),
              Figure(static_cast<double>(std::filesystem::file_size(history)) / 1e6), Figure(time),
              Figure(time / first), Figure(megabytes)});
  }
}

void Imports() {
  PrintHeader({"Line", "Trains", "Segments", "Listing the routes, ms", "Import, ms", "Ratio",
               "Peak, MB", "Final delay a train, s"});
  for (const test::FeedLine& line : test::FeedLines()) {
    if (!std::filesystem::exists(line.path())) continue;
    const test::ScratchFolder folder;
    const double listing = MillisecondsOf([&] {
      test::RunClient({"import", "gtfs", line.path()});
    });
    double megabytes = 0;
    const double importing = MillisecondsOf([&] {
      test::ClientProcess process(line.ImportTo(folder.path() / "line.json"));
      if (process.Wait() != 0) throw std::runtime_error(process.err());
      megabytes = process.peak_megabytes();
    });
    const auto timetable = std::make_shared<const rail::Timetable>(
        translation::ToTimetable(test::FromJson<v1::Timetable>(folder.Read("line.json"))));
    const auto late = static_cast<double>(SolveAfresh(timetable, {}, {}).figures.final_delay);
    PrintRow({line.name, std::to_string(timetable->trains.size()),
              std::to_string(timetable->segments.size()), Figure(listing), Figure(importing),
              Figure(importing / listing), Figure(megabytes),
              fmt::format("{:.1f}", late / static_cast<double>(timetable->trains.size()))});
  }
}

}  // namespace meetpass::bench
