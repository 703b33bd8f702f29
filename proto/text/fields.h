#pragma once

#include <google/protobuf/duration.pb.h>

#include <chrono>
#include <string_view>

#include "solver/rail/clock_time.h"

// The kinds of field that several messages share. The readers throw rail::InputError with a message
// that begins with `field`; the caller puts the item before it.
namespace meetpass::text {

inline constexpr size_t kMaxIdBytes = 128;
inline constexpr size_t kMaxNameBytes = 256;
// Of a duration with no limit of its own: as long as a clock time can be.
inline constexpr rail::Seconds kMaxSpan = 1000 * rail::kHour;

// An id is not empty, has no control character and no space at either end.
void CheckId(std::string_view field, std::string_view id);
// A name may be empty, and has no control character.
void CheckName(std::string_view field, std::string_view name);

rail::Seconds ToClockTime(std::string_view field, std::string_view text);

// A duration from zero to `most`.
std::chrono::nanoseconds ToDuration(std::string_view field,
                                    const google::protobuf::Duration& duration, rail::Seconds most);
// The same, where it must be in whole seconds.
rail::Seconds ToSeconds(std::string_view field, const google::protobuf::Duration& duration,
                        rail::Seconds most);

google::protobuf::Duration ToMessage(std::chrono::nanoseconds duration);

}  // namespace meetpass::text
