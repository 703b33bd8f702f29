#pragma once

#include <string>

namespace meetpass::server {

// Sends spdlog's and protobuf's logs to standard error, one line each, with control characters
// escaped. `level` is one of spdlog's names. With `json`, each line is an object.
void StartLogging(const std::string& level, bool json);

// Says why the program ends: as a line of the log if that is JSON, else after the program's name.
void LogFatal(const std::string& cause);

}  // namespace meetpass::server
