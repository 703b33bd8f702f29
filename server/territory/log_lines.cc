#include "server/territory/log_lines.h"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <set>

#include "proto/text/settings_words.h"
#include "proto/translation/event.h"
#include "proto/translation/settings.h"

namespace meetpass::server {
namespace {

// All but its text, whose times may move on.
std::string Identity(v1::Alert alert) {
  alert.clear_text();
  return alert.SerializeAsString();
}

void LogNews(const v1::Schedule& head, const v1::Schedule& before) {
  for (const std::string& warning : head.summary().warnings()) {
    if (std::ranges::count(before.summary().warnings(), warning) > 0) continue;
    spdlog::warn("{}: revision {}: {}", head.territory(), head.revision(), warning);
  }
  std::set<std::string> known;
  for (const v1::Alert& alert : before.alerts()) known.insert(Identity(alert));
  for (const v1::Alert& alert : head.alerts()) {
    if (known.contains(Identity(alert))) continue;
    spdlog::warn("{}: revision {}: alert: {}", head.territory(), head.revision(), alert.text());
  }
}

std::string DescribeLimit(std::optional<rail::Seconds> limit) {
  return limit ? rail::FormatDuration(*limit) : "none";
}

}  // namespace

void LogDay(const Publication& first) {
  const v1::Timetable& timetable = first.content().loaded->message;
  spdlog::info("{}: new day{}{}: {} trains, {} segments", timetable.territory(),
               timetable.service_date().empty() ? "" : " ", timetable.service_date(),
               timetable.trains_size(), timetable.segments_size());
}

void LogRevision(const Publication& publication, const v1::Schedule& before) {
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
  LogNews(head, before);
}

void LogEvent(const rail::Timetable& timetable, std::uint64_t sequence, const rail::Event& event,
              const std::string& sent_by) {
  const bool timed = event.time && event.as<rail::Position>() == nullptr;  // That says it itself.
  spdlog::info("{}: event {} ({}){}{}: {}", timetable.territory, sequence, event.id,
               sent_by.empty() ? "" : " from " + sent_by,
               timed ? " at " + rail::FormatClockTime(*event.time) : "",
               translation::Describe(timetable, event));
}

void LogSettings(const std::string& territory, const rail::Settings& settings) {
  spdlog::info(
      "{}: settings: objective {}, horizon {}, max delay {}, time limit {}s, method {}, commitment "
      "window {}, minimum gain {}, buffer {}, buffer allowance {}%, cancel threshold {}, report "
      "grace {}",
      territory, text::Name(translation::ToMessage(settings.objective)),
      DescribeLimit(settings.horizon), DescribeLimit(settings.max_delay),
      std::chrono::duration<double>(settings.time_limit).count(),
      text::Name(translation::ToMessage(settings.method)),
      rail::FormatDuration(settings.commitment_window), rail::FormatDuration(settings.minimum_gain),
      rail::FormatDuration(settings.buffer), settings.buffer_allowance,
      DescribeLimit(settings.cancel_threshold), rail::FormatDuration(settings.report_grace));
}

}  // namespace meetpass::server
