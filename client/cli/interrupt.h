#pragma once

#include <csignal>
#include <map>
#include <stop_token>
#include <thread>
#include <vector>

namespace meetpass::client {

// While it exists, the signals request a stop and do not end the program. Only one at a time.
class Interrupt {
 public:
  explicit Interrupt(const std::vector<int>& signals = {SIGINT});
  ~Interrupt();
  Interrupt(const Interrupt&) = delete;
  Interrupt& operator=(const Interrupt&) = delete;

  std::stop_token token() const { return source_.get_token(); }

 private:
  std::stop_source source_;
  std::thread listener_;
  std::map<int, struct sigaction> previous_;
};

}  // namespace meetpass::client
