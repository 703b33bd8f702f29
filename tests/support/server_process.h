#pragma once

#include <csignal>
#include <string>
#include <vector>

#include "tests/support/child_process.h"

namespace meetpass::test {

class ServerProcess : public ChildProcess {
 public:
  // Returns once the server listens or has exited. Unless `arguments` has --listen, it takes a free
  // loopback port. `variables` are as in Surroundings.
  explicit ServerProcess(std::vector<std::string> arguments = {},
                         std::vector<std::string> variables = {});

  // "127.0.0.1:43210". Throws, with the server's output, if it never listened.
  const std::string& address() const;
  std::string output() const { return out() + err(); }

  int Terminate() { return Signal(SIGTERM); }
  int Kill() { return Signal(SIGKILL); }

 private:
  std::string address_;
};

}  // namespace meetpass::test
