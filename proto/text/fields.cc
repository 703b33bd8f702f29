#include "proto/text/fields.h"

#include <fmt/format.h>

#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::text {
namespace {

using rail::InputError;

constexpr int kNanosPerSecond = 1'000'000'000;

void CheckText(std::string_view field, std::string_view text, size_t most_bytes) {
  if (text.size() > most_bytes) {
    throw InputError(fmt::format("{} {} is {} bytes long; the limit is {}", field, Quote(text),
                                 text.size(), most_bytes));
  }
  if (Printable(text) != text) {
    throw InputError(fmt::format("{} {} has a control character or is not UTF-8; use plain text",
                                 field, Quote(text)));
  }
}

std::string Show(const google::protobuf::Duration& duration) {
  if (duration.nanos() == 0) return rail::FormatDuration(duration.seconds());
  return fmt::format("{:.12g}s", static_cast<double>(duration.seconds()) + duration.nanos() / 1e9);
}

}  // namespace

void CheckId(std::string_view field, std::string_view id) {
  if (id.empty()) throw InputError(fmt::format("{} is missing", field));
  CheckText(field, id, kMaxIdBytes);
  if (id.front() == ' ' || id.back() == ' ') {
    throw InputError(fmt::format("{} {} begins or ends with a space; remove it", field, Quote(id)));
  }
}

void CheckName(std::string_view field, std::string_view name) {
  CheckText(field, name, kMaxNameBytes);
}

rail::Seconds ToClockTime(std::string_view field, std::string_view text) {
  if (const auto time = rail::ParseClockTime(text)) return *time;
  if (text.empty()) throw InputError(fmt::format("{} is missing", field));
  throw InputError(fmt::format(
      R"({} {} is not a clock time; write "07:05" or "07:05:30", and "25:10" after midnight)",
      field, Quote(text)));
}

std::chrono::nanoseconds ToDuration(std::string_view field,
                                    const google::protobuf::Duration& duration,
                                    rail::Seconds most) {
  if (duration.seconds() < 0 || duration.nanos() < 0) {
    throw InputError(fmt::format("{} {} is negative", field, Show(duration)));
  }
  if (duration.nanos() >= kNanosPerSecond) {
    throw InputError(fmt::format("{} has {} nanos; whole seconds belong in its seconds", field,
                                 duration.nanos()));
  }
  if (duration.seconds() > most || (duration.seconds() == most && duration.nanos() > 0)) {
    throw InputError(fmt::format("{} {} is too long; the limit is {}", field, Show(duration),
                                 rail::FormatDuration(most)));
  }
  return std::chrono::seconds(duration.seconds()) + std::chrono::nanoseconds(duration.nanos());
}

rail::Seconds ToSeconds(std::string_view field, const google::protobuf::Duration& duration,
                        rail::Seconds most) {
  if (ToDuration(field, duration, most).count() % kNanosPerSecond != 0) {
    throw InputError(
        fmt::format("{} {} has a fraction of a second; use whole seconds", field, Show(duration)));
  }
  return duration.seconds();
}

google::protobuf::Duration ToMessage(std::chrono::nanoseconds duration) {
  google::protobuf::Duration message;
  message.set_seconds(duration.count() / kNanosPerSecond);
  message.set_nanos(static_cast<std::int32_t>(duration.count() % kNanosPerSecond));
  return message;
}

}  // namespace meetpass::text
