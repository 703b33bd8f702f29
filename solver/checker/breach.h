#pragma once

#include <string>

namespace meetpass::checker {

struct Breach {
  int rule = 0;  // As numbered in docs/model.md.
  std::string message;
};

}  // namespace meetpass::checker
