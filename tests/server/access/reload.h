#pragma once

#include <csignal>
#include <string>

#include "tests/support/eventually.h"
#include "tests/support/server_process.h"

namespace meetpass::test {

// Sends SIGHUP, and waits for the log to gain the words.
[[nodiscard]] inline bool Reload(const ServerProcess& server, const std::string& words) {
  const size_t seen = server.err().size();
  kill(server.pid(), SIGHUP);
  return Eventually([&] { return server.err().find(words, seen) != std::string::npos; });
}

}  // namespace meetpass::test
