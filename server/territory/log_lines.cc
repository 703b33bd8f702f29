#include "server/territory/log_lines.h"

#include <spdlog/spdlog.h>

#include <variant>

#include "solver/messages/settings.h"
#include "solver/messages/words.h"

namespace meetpass::server {
namespace {

std::string Describe(const rail::Timetable& timetable, const rail::Disturbance& disturbance) {
  const rail::Train& train = timetable.trains[disturbance.train];
  const std::string& segment = timetable.segments[train.movements[disturbance.movement].segment].id;
  if (disturbance.until > 0) {
    return fmt::format("train {} is held in {} until {}", train.id, segment,
                       rail::FormatClockTime(disturbance.until));
  }
  return fmt::format("train {} loses {} in {}", train.id,
                     rail::FormatDuration(disturbance.duration), segment);
}

std::string DescribeLimit(std::optional<rail::Seconds> limit) {
  return limit ? rail::FormatDuration(*limit) : "none";
}

}  // namespace

void LogDay(const Publication& first) {
  const v1::Timetable& timetable = first.content().plan->message;
  spdlog::info("{}: new day{}{}: {} trains, {} segments", timetable.territory(),
               timetable.service_date().empty() ? "" : " ", timetable.service_date(),
               timetable.trains_size(), timetable.segments_size());
}

void LogRevision(const Publication& publication) {
  const v1::Schedule& head = publication.content().head;
  const v1::Summary& summary = head.summary();
  const double milliseconds = static_cast<double>(summary.solve_time().seconds()) * 1e3 +
                              summary.solve_time().nanos() / 1e6;
  spdlog::info(
      "{}: revision {} after event {}: {}{}, total delay {}, trains delayed {}, changed {}, "
      "{:.1f} ms",
      head.territory(), head.revision(), head.event_sequence(),
      summary.quality() == v1::QUALITY_OPTIMAL ? "optimal" : "feasible",
      summary.solving() ? " (still solving)" : "",
      rail::FormatDuration(summary.total_delay().seconds()), summary.delayed_trains(),
      publication.changed().size(), milliseconds);
  for (const std::string& warning : summary.warnings()) {
    spdlog::warn("{}: revision {}: {}", head.territory(), head.revision(), warning);
  }
}

void LogEvent(const rail::Timetable& timetable, std::uint64_t sequence, const std::string& id,
              const rail::Event& event) {
  spdlog::info("{}: event {} ({}){}: {}", timetable.territory, sequence, id,
               event.time ? " at " + rail::FormatClockTime(*event.time) : "",
               Describe(timetable, std::get<rail::Disturbance>(event.kind)));
}

void LogSettings(const std::string& territory, const rail::Settings& settings) {
  spdlog::info("{}: settings: objective {}, horizon {}, max delay {}, time limit {}s, method {}",
               territory, messages::Name(messages::ToMessage(settings.objective)),
               DescribeLimit(settings.horizon), DescribeLimit(settings.max_delay),
               std::chrono::duration<double>(settings.time_limit).count(),
               messages::Name(messages::ToMessage(settings.method)));
}

}  // namespace meetpass::server
