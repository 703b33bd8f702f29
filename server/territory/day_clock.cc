#include "server/territory/day_clock.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "proto/text/fields.h"
#include "proto/text/quoting.h"
#include "proto/text/service_day.h"
#include "proto/translation/event.h"
#include "solver/rail/input_error.h"

namespace meetpass::server {

std::optional<DayClock> DayClock::For(const std::optional<WallClock>& wall,
                                      const LoadedTimetable& loaded) {
  if (!wall) return std::nullopt;
  const v1::Timetable& timetable = loaded.message;
  if (timetable.service_date().empty() || timetable.time_zone().empty()) {
    throw rail::InputError(fmt::format(
        R"(the timetable of {} has no "{}", which the wall clock needs; add it, or run the server )"
        "with --clock events",
        text::Quote(timetable.territory()),
        timetable.service_date().empty() ? "serviceDate" : "timeZone"));
  }
  return DayClock(*wall, loaded);
}

DayClock::DayClock(WallClock wall, const LoadedTimetable& loaded)
    : wall_(std::move(wall)),
      day_(fmt::format("{} in {}", loaded.message.service_date(), loaded.message.time_zone())),
      start_(*text::StartOfDay(loaded.message)) {
  for (const rail::Train& train : loaded.timetable->trains) {
    end_ = std::max(end_, train.movements.back().end);
  }
  end_ = std::min(end_ + translation::kMaxTimePastTheDay, text::kMaxSpan - 1);
}

rail::Seconds DayClock::Elapsed() const {
  return (std::chrono::floor<std::chrono::seconds>(wall_.now()) - start_).count();
}

rail::Seconds DayClock::Now() const { return std::clamp<rail::Seconds>(Elapsed(), 0, end_); }

void DayClock::CheckNotAhead(const rail::Event& event) const {
  const rail::Seconds elapsed = Elapsed();
  if (!event.time || *event.time <= elapsed + kMostAhead) return;
  throw rail::InputError(fmt::format(
      R"(time {} is in the future: the service day {} {}; "time" is when the event was observed, )"
      "so check the sender's clock",
      rail::FormatClockTime(*event.time), day_,
      elapsed < 0 ? "begins in " + rail::FormatDuration(-elapsed)
                  : "is at " + rail::FormatClockTime(elapsed)));
}

}  // namespace meetpass::server
