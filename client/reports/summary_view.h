#pragma once

#include <google/protobuf/duration.pb.h>

#include <cstdint>
#include <string>
#include <string_view>

#include "meetpass/v1/schedule.pb.h"

namespace meetpass::client {

// "1h30m", and with a fraction of a second three digits: "2.5s", "0.42ms".
std::string FormatDuration(const google::protobuf::Duration& duration);

// "1 train", "2 trains".
std::string Count(std::int64_t count, std::string_view noun);

// The four figures as a table, then the verdict and any warnings.
std::string FormatSummary(const v1::Summary& summary);

// "total delay 7h22m, final delay 58m, 4 trains and 31 movements late".
std::string FormatFigures(const v1::Summary& summary);

// A sentence on whether the schedule is proven and by what, or else on its bound.
std::string FormatVerdict(const v1::Summary& summary);

// "optimal", "not proven" or "solving".
std::string FormatQuality(const v1::Summary& summary);

// A line for each of the summary's warnings.
std::string FormatWarnings(const v1::Summary& summary);

}  // namespace meetpass::client
