// Each case in a new `meetpass solve`, so that nothing is warm.

#include <fmt/format.h>

#include <stdexcept>

#include "meetpass/v1/schedule.pb.h"
#include "proto/text/settings_words.h"
#include "proto/translation/settings.h"
#include "tests/bench/bench.h"
#include "tests/solver/support/plain_rules.h"
#include "tests/support/client_process.h"

namespace meetpass::bench {
namespace {

v1::Summary Solve(const test::Line& line, const test::Case& item, const std::string& method) {
  std::string events;
  for (const v1::Event& event : item.events) events += text::ToJson(event) + '\n';
  const test::Outcome outcome =
      test::RunClient({"solve", line.path, "--events", "-", "--json", "--method", method,
                       "--objective", text::Name(translation::ToMessage(item.objective))},
                      {.input = events});
  if (outcome.status != 0) throw std::runtime_error(item.name + ": " + outcome.err);
  return test::FromJson<v1::Schedule>(outcome.out).summary();
}

void Run(const test::Line& line, const std::string& method) {
  std::vector<double> times;
  struct Tally {
    int cases = 0;
    int proven = 0;
  } known, unknown;
  for (const test::Case& item : line.cases) {
    if (method == "cbc" && item.objective != rail::Objective::kTotalDelay) continue;
    const v1::Summary summary = Solve(line, item, method);
    times.push_back(static_cast<double>(summary.solve_time().seconds()) * 1e3 +
                    summary.solve_time().nanos() / 1e6);
    Tally& tally = item.optimum ? known : unknown;
    ++tally.cases;
    if (summary.quality() != v1::QUALITY_OPTIMAL) continue;
    ++tally.proven;
    const rail::Figures figures{summary.total_delay().seconds(), summary.final_delay().seconds(),
                                summary.delayed_trains(), summary.delayed_movements()};
    if (item.optimum && (test::ValueOf(figures, item.objective) != item.optimum ||
                         figures.total_delay != item.total_delay)) {
      throw std::runtime_error(item.name + ": the proven schedule is not the known optimum");
    }
  }
  PrintRow({line.timetable->territory,
            method == "cbc" ? "`cbc`, total delay" : fmt::format("`{}`", method),
            fmt::format("{} of {}", known.proven, known.cases),
            fmt::format("{} of {}", unknown.proven, unknown.cases), Figure(Percentile(times, 50)),
            Figure(Percentile(times, 90))});
}

}  // namespace

void Cases() {
  PrintHeader({"Line", "Method", "Known optima proven", "Others proven", "Median, ms",
               "90th percentile, ms"});
  for (const test::Line& line : Lines()) {
    for (const char* method : {"auto", "cbc"}) Run(line, method);
  }
}

}  // namespace meetpass::bench
