#include "client/reports/summary_view.h"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "client/reports/terminal.h"
#include "proto/text/quoting.h"
#include "proto/text/settings_words.h"
#include "solver/rail/clock_time.h"

namespace meetpass::client {
namespace {

bool IsCount(v1::Objective objective) {
  return objective == v1::OBJECTIVE_DELAYED_TRAINS || objective == v1::OBJECTIVE_DELAYED_MOVEMENTS;
}

std::int64_t Figure(const v1::Summary& summary) {
  switch (summary.objective()) {
    case v1::OBJECTIVE_DELAYED_TRAINS:
      return summary.delayed_trains();
    case v1::OBJECTIVE_DELAYED_MOVEMENTS:
      return summary.delayed_movements();
    case v1::OBJECTIVE_FINAL_DELAY:
      return summary.final_delay().seconds();
    default:
      return summary.total_delay().seconds();
  }
}

// No weight is below 1.
bool IsWeighted(const v1::Summary& summary) {
  return std::llround(summary.objective_value()) > Figure(summary);
}

std::string ObjectiveMark(const v1::Summary& summary) {
  if (!IsWeighted(summary)) return "(the objective)";
  const std::int64_t value = std::llround(summary.objective_value());
  return fmt::format(
      "(the objective; {} with the trains' weights)",
      IsCount(summary.objective()) ? std::to_string(value) : rail::FormatDuration(value));
}

std::string FormatBound(const v1::Summary& summary) {
  const std::int64_t bound = std::llround(summary.lower_bound());
  const char* const none = IsWeighted(summary) ? "With the weights, no schedule" : "No schedule";
  if (IsCount(summary.objective())) {
    const bool of_trains = summary.objective() == v1::OBJECTIVE_DELAYED_TRAINS;
    return fmt::format("{} delays fewer than {}", none,
                       Count(bound, of_trains ? "train" : "movement"));
  }
  return fmt::format("{} has a {} delay under {}", none,
                     summary.objective() == v1::OBJECTIVE_FINAL_DELAY ? "final" : "total",
                     rail::FormatDuration(bound));
}

}  // namespace

std::string FormatDuration(const google::protobuf::Duration& duration) {
  if (duration.nanos() == 0 || duration.seconds() >= rail::kMinute) {
    return rail::FormatDuration(duration.seconds());
  }
  const double seconds = static_cast<double>(duration.seconds()) + duration.nanos() / 1e9;
  constexpr double kRoundsToASecond = 0.9995;
  return seconds < kRoundsToASecond ? fmt::format("{:.3g}ms", seconds * 1e3)
                                    : fmt::format("{:.3g}s", seconds);
}

std::string Count(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string FormatSummary(const v1::Summary& summary) {
  const auto mark = [&](v1::Objective objective) {
    return summary.objective() == objective ? ObjectiveMark(summary) : "";
  };
  Table figures = {
      {"Total delay", FormatDuration(summary.total_delay()), mark(v1::OBJECTIVE_TOTAL_DELAY)},
      {"Final delay", FormatDuration(summary.final_delay()), mark(v1::OBJECTIVE_FINAL_DELAY)},
      {"Delayed trains", std::to_string(summary.delayed_trains()),
       mark(v1::OBJECTIVE_DELAYED_TRAINS)},
      {"Delayed movements", std::to_string(summary.delayed_movements()),
       mark(v1::OBJECTIVE_DELAYED_MOVEMENTS)},
  };
  if (summary.diverted_trains() > 0) {
    figures.push_back({"Diverted trains", std::to_string(summary.diverted_trains()),
                       summary.diversion_cost().seconds() > 0
                           ? fmt::format("(both delays include {} for the stops missed)",
                                         FormatDuration(summary.diversion_cost()))
                           : ""});
  }
  return fmt::format("{}\n{}\n{}", FormatTable(std::move(figures)), FormatVerdict(summary),
                     FormatWarnings(summary));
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
  if (summary.reused()) {
    const std::string_view kept = "as before, since the latest events changed nothing";
    if (summary.quality() == v1::QUALITY_OPTIMAL) return fmt::format("Optimal{}: {}.", limit, kept);
    return fmt::format("Not proven: {}. {}{}.", kept, FormatBound(summary), limit);
  }
  const std::string time = FormatDuration(summary.solve_time());
  if (summary.quality() == v1::QUALITY_OPTIMAL) {
    const bool same = summary.found_by() == summary.proved_by();
    return fmt::format("Optimal{}: found {}and proven by {} in {}.", limit,
                       same ? "" : fmt::format("by {} ", text::Name(summary.found_by())),
                       text::Name(summary.proved_by()), time);
  }
  return fmt::format("{}: the best after {}, found by {}. {}{}.",
                     summary.solving() ? "Still solving" : "Not proven", time,
                     text::Name(summary.found_by()), FormatBound(summary), limit);
}

std::string FormatQuality(const v1::Summary& summary) {
  if (summary.solving()) return "solving";
  return summary.quality() == v1::QUALITY_OPTIMAL ? "optimal" : "not proven";
}

std::string FormatWarnings(const v1::Summary& summary) {
  std::string lines;
  for (const std::string& warning : summary.warnings()) {
    lines += fmt::format("Warning: {}\n", text::Printable(warning));
  }
  return lines;
}

}  // namespace meetpass::client
