#pragma once

#include <string>

namespace meetpass::messages {

// Whether what is sent to the host stays on this machine. An IPv6 address is in brackets. No name
// is looked up, and none counts but "localhost".
bool IsLoopback(const std::string& host);

}  // namespace meetpass::messages
