#pragma once

#include <string>

namespace meetpass::server {

// Sends spdlog's and protobuf's logs to standard error, one line each, with control characters
// escaped. `level` is one of spdlog's names.
void StartLogging(const std::string& level);

}  // namespace meetpass::server
