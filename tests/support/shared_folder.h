#pragma once

#include <cstdlib>
#include <filesystem>

namespace meetpass::test {

// Where other people's data is looked for, which the project may not redistribute.
inline std::filesystem::path SharedFolder() {
  const char* const variable = std::getenv("MEETPASS_SHARED");
  return variable != nullptr ? variable : MEETPASS_SOURCE_DIR "/../shared";
}

}  // namespace meetpass::test
