#pragma once

#include <string>
#include <utility>
#include <vector>

#include "proto/text/json.h"
#include "tests/support/child_process.h"
#include "tests/support/example_line.h"

namespace meetpass::test {

class ClientProcess : public ChildProcess {
 public:
  explicit ClientProcess(std::vector<std::string> arguments, Surroundings surroundings = {})
      : ChildProcess("meetpass", std::move(arguments), std::move(surroundings)) {}
};

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

inline Outcome RunClient(std::vector<std::string> arguments, Surroundings surroundings = {}) {
  ClientProcess process(std::move(arguments), std::move(surroundings));
  const int status = process.Wait();
  return {.status = status, .out = process.out(), .err = process.err()};
}

// Succeeds only if the text is that one message and nothing else.
template <typename Message>
Message FromJson(const std::string& text) {
  Message message;
  text::ParseJson(text, message);
  return message;
}

}  // namespace meetpass::test
