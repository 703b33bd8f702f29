#pragma once

#include <google/protobuf/duration.pb.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace meetpass::client {

// "1h30m", and with a fraction of a second three digits: "2.5s", "0.42ms".
std::string FormatDuration(const google::protobuf::Duration& duration);

// "1 train", "2 trains".
std::string Count(std::int64_t count, std::string_view noun);

}  // namespace meetpass::client
