#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

#include "tests/support/scratch_folder.h"

namespace meetpass::test {

// The real meetpass-server, as a child that never outlives the thread that started it.
class ServerProcess {
 public:
  // Returns once the server listens or has exited. Unless `arguments` has --listen, it takes a free
  // loopback port.
  explicit ServerProcess(std::vector<std::string> arguments = {});
  ~ServerProcess();

  // "127.0.0.1:43210". Throws, with the server's output, if it never listened.
  const std::string& address() const;
  pid_t pid() const { return pid_; }
  // Standard output and standard error so far.
  std::string output() const { return folder_.Read("output"); }

  // Each returns the exit status, or 128 plus the signal that ended the server.
  int Wait();
  int Terminate();
  int Kill();

 private:
  bool HasExited();
  int Signal(int signal);

  ScratchFolder folder_;
  pid_t pid_ = -1;
  std::string address_;
  std::optional<int> status_;
};

}  // namespace meetpass::test
