#include "solver/messages/event.h"

#include <fmt/format.h>

#include <algorithm>

#include "solver/messages/fields.h"
#include "solver/messages/lookup.h"
#include "solver/messages/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::messages {
namespace {

using rail::InputError;

rail::Seconds ToTimeOfDay(std::string_view field, std::string_view text,
                          const rail::Timetable& timetable) {
  const rail::Seconds time = ToClockTime(field, text);
  if (time <= kMaxTimePastTheDay) return time;
  rail::Seconds last_end = 0;
  for (const rail::Train& train : timetable.trains) {
    last_end = std::max(last_end, train.movements.back().end);
  }
  if (time > last_end + kMaxTimePastTheDay) {
    throw InputError(fmt::format("{} {} is more than {} after the timetable ends at {}", field,
                                 Quote(text), rail::FormatDuration(kMaxTimePastTheDay),
                                 rail::FormatClockTime(last_end)));
  }
  return time;
}

rail::Disturbance ToDisturbance(const v1::Disturbance& message, const rail::Timetable& timetable) {
  if (message.train().empty()) throw InputError("the disturbance names no train");
  if (message.segment().empty()) throw InputError("the disturbance names no segment");
  rail::Disturbance disturbance;
  switch (message.extent_case()) {
    case v1::Disturbance::kDuration:
      disturbance.duration = ToSeconds("duration", message.duration(), kMaxDisturbance);
      break;
    case v1::Disturbance::kUntil:
      disturbance.until = ToTimeOfDay("until", message.until(), timetable);
      break;
    case v1::Disturbance::EXTENT_NOT_SET:
      throw InputError(R"(the disturbance has no extent; give it "duration" or "until")");
  }
  disturbance.train = FindTrain(timetable, message.train());
  disturbance.movement = FindMovement(timetable, disturbance.train, message.segment());
  return disturbance;
}

}  // namespace

rail::Event ToEvent(const v1::Event& message, const rail::Timetable& timetable) {
  if (!message.id().empty()) CheckId("event id", message.id());
  try {
    rail::Event event;
    if (!message.time().empty()) event.time = ToTimeOfDay("time", message.time(), timetable);
    switch (message.kind_case()) {
      case v1::Event::kDisturbance:
        event.kind = ToDisturbance(message.disturbance(), timetable);
        break;
      case v1::Event::KIND_NOT_SET:
        throw InputError(R"(the event does not say what happened; give it a "disturbance")");
    }
    return event;
  } catch (const InputError& error) {
    if (message.id().empty()) throw;
    throw InputError(fmt::format("event {}: {}", message.id(), error.what()), error.kind());
  }
}

}  // namespace meetpass::messages
