#pragma once

#include <filesystem>
#include <string>

namespace meetpass::text {

inline constexpr size_t kMaxFileBytes = size_t{256} << 20;

// The bytes of a file or pipe. Throws rail::InputError, naming the path, if it cannot be read or
// holds more than `most_bytes`.
std::string ReadFile(const std::filesystem::path& path, size_t most_bytes = kMaxFileBytes);

}  // namespace meetpass::text
