#include <fmt/format.h>

#include <stdexcept>

#include "solver/messages/timetable.h"
#include "tests/bench/bench.h"
#include "tests/support/client_process.h"
#include "tests/support/real_feeds.h"

namespace meetpass::bench {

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
        messages::ToTimetable(test::FromJson<v1::Timetable>(folder.Read("line.json"))));
    const auto late = static_cast<double>(SolveAfresh(timetable, {}, {}).figures.final_delay);
    PrintRow({line.name, std::to_string(timetable->trains.size()),
              std::to_string(timetable->segments.size()), Figure(listing), Figure(importing),
              Figure(importing / listing), Figure(megabytes),
              fmt::format("{:.1f}", late / static_cast<double>(timetable->trains.size()))});
  }
}

}  // namespace meetpass::bench
