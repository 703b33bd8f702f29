#include "client/views/summary_view.h"

#include <fmt/format.h>

#include <cmath>

#include "client/terminal/table.h"
#include "client/views/quantities.h"
#include "solver/messages/quoting.h"
#include "solver/messages/words.h"
#include "solver/rail/clock_time.h"

namespace meetpass::client {
namespace {

std::string FormatBound(const v1::Summary& summary) {
  const std::int64_t bound = std::llround(summary.lower_bound());
  switch (summary.objective()) {
    case v1::OBJECTIVE_DELAYED_TRAINS:
      return fmt::format("No schedule delays fewer than {}", Count(bound, "train"));
    case v1::OBJECTIVE_DELAYED_MOVEMENTS:
      return fmt::format("No schedule delays fewer than {}", Count(bound, "movement"));
    case v1::OBJECTIVE_FINAL_DELAY:
      return fmt::format("No schedule has a final delay under {}", rail::FormatDuration(bound));
    default:
      return fmt::format("No schedule has a total delay under {}", rail::FormatDuration(bound));
  }
}

}  // namespace

std::string FormatSummary(const v1::Summary& summary) {
  const auto mark = [&](v1::Objective objective) {
    return summary.objective() == objective ? "(the objective)" : "";
  };
  const std::string figures = FormatTable({
      {"Total delay", FormatDuration(summary.total_delay()), mark(v1::OBJECTIVE_TOTAL_DELAY)},
      {"Final delay", FormatDuration(summary.final_delay()), mark(v1::OBJECTIVE_FINAL_DELAY)},
      {"Delayed trains", std::to_string(summary.delayed_trains()),
       mark(v1::OBJECTIVE_DELAYED_TRAINS)},
      {"Delayed movements", std::to_string(summary.delayed_movements()),
       mark(v1::OBJECTIVE_DELAYED_MOVEMENTS)},
  });
  return fmt::format("{}\n{}\n{}", figures, FormatVerdict(summary), FormatWarnings(summary));
}

std::string FormatFigures(const v1::Summary& summary) {
  return fmt::format("total delay {}, final delay {}, {} and {} late",
                     FormatDuration(summary.total_delay()), FormatDuration(summary.final_delay()),
                     Count(summary.delayed_trains(), "train"),
                     Count(summary.delayed_movements(), "movement"));
}

std::string FormatVerdict(const v1::Summary& summary) {
  const std::string limit =
      summary.has_max_delay()
          ? fmt::format(" with no delay over {}", FormatDuration(summary.max_delay()))
          : "";
  const std::string time = FormatDuration(summary.solve_time());
  if (summary.quality() == v1::QUALITY_OPTIMAL) {
    const bool same = summary.found_by() == summary.proved_by();
    return fmt::format("Optimal{}: found {}and proven by {} in {}.", limit,
                       same ? "" : fmt::format("by {} ", messages::Name(summary.found_by())),
                       messages::Name(summary.proved_by()), time);
  }
  return fmt::format("{}: the best after {}, found by {}. {}{}.",
                     summary.solving() ? "Still solving" : "Not proven", time,
                     messages::Name(summary.found_by()), FormatBound(summary), limit);
}

std::string FormatQuality(const v1::Summary& summary) {
  if (summary.solving()) return "solving";
  return summary.quality() == v1::QUALITY_OPTIMAL ? "optimal" : "not proven";
}

std::string FormatWarnings(const v1::Summary& summary) {
  std::string lines;
  for (const std::string& warning : summary.warnings()) {
    lines += fmt::format("Warning: {}\n", messages::Printable(warning));
  }
  return lines;
}

}  // namespace meetpass::client
