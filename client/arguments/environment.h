#pragma once

#include <cstdlib>
#include <optional>
#include <string>

namespace meetpass::client {

// An environment variable. One that is empty counts as not set.
inline std::optional<std::string> Variable(const char* name) {
  const char* const value = std::getenv(name);
  if (value == nullptr || *value == '\0') return std::nullopt;
  return value;
}

inline std::optional<std::string> OptionOrVariable(const std::optional<std::string>& option,
                                                   const char* variable) {
  return option ? option : Variable(variable);
}

}  // namespace meetpass::client
