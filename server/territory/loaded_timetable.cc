#include "server/territory/loaded_timetable.h"

#include <string>
#include <utility>

#include "proto/translation/timetable.h"

namespace meetpass::server {
namespace {

std::string CanonicalBytes(v1::Timetable message) {
  const auto rewrite = [](std::string& time) {
    if (const auto seconds = rail::ParseClockTime(time)) time = rail::FormatClockTime(*seconds);
  };
  for (v1::Train& train : *message.mutable_trains()) {
    for (v1::Movement& movement : *train.mutable_movements()) {
      rewrite(*movement.mutable_start());
      rewrite(*movement.mutable_end());
    }
  }
  return message.SerializeAsString();
}

}  // namespace

std::shared_ptr<const LoadedTimetable> LoadTimetable(v1::Timetable message) {
  auto timetable = std::make_shared<const rail::Timetable>(translation::ToTimetable(message));
  message.DiscardUnknownFields();
  return std::make_shared<const LoadedTimetable>(
      LoadedTimetable{std::move(message), std::move(timetable)});
}

bool SameTimetable(const LoadedTimetable& a, const LoadedTimetable& b) {
  return CanonicalBytes(a.message) == CanonicalBytes(b.message);
}

}  // namespace meetpass::server
