#include "server/territory/day_clock.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "solver/messages/event.h"
#include "solver/messages/fields.h"
#include "solver/messages/quoting.h"
#include "solver/messages/service_day.h"
#include "solver/rail/input_error.h"

namespace meetpass::server {

std::optional<DayClock> DayClock::For(const std::optional<WallClock>& wall, const Plan& plan) {
  if (!wall) return std::nullopt;
  const v1::Timetable& timetable = plan.message;
  if (timetable.service_date().empty() || timetable.time_zone().empty()) {
    throw rail::InputError(fmt::format(
        R"(the timetable of {} has no "{}", which the wall clock needs; add it, or run the server )"
        "with --clock events",
        messages::Quote(timetable.territory()),
        timetable.service_date().empty() ? "serviceDate" : "timeZone"));
  }
  return DayClock(*wall, plan);
}

DayClock::DayClock(WallClock wall, const Plan& plan)
    : wall_(std::move(wall)),
      day_(fmt::format("{} in {}", plan.message.service_date(), plan.message.time_zone())),
      start_(*messages::StartOfDay(plan.message)) {
  for (const rail::Train& train : plan.timetable->trains) {
    end_ = std::max(end_, train.movements.back().end);
  }
  end_ = std::min(end_ + messages::kMaxTimePastTheDay, messages::kMaxSpan - 1);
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
