#pragma once

#include <csignal>
#include <stop_token>
#include <thread>

namespace meetpass::client {

// While it exists, Ctrl-C requests a stop and does not end the program. Only one at a time.
class Interrupt {
 public:
  Interrupt();
  ~Interrupt();
  Interrupt(const Interrupt&) = delete;
  Interrupt& operator=(const Interrupt&) = delete;

  std::stop_token token() const { return source_.get_token(); }

 private:
  std::stop_source source_;
  std::thread listener_;
  struct sigaction previous_ = {};
};

}  // namespace meetpass::client
