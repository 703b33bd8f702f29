#pragma once

#include <functional>
#include <span>
#include <string_view>

namespace meetpass::tables {

// Fills the buffer with a file's next bytes and says how many: fewer than fit only at the end.
using NextBytes = std::function<size_t(std::span<char> buffer)>;

// The bytes must outlast the result.
inline NextBytes BytesOf(std::string_view bytes) {
  return [bytes](std::span<char> buffer) mutable {
    const size_t count = bytes.copy(buffer.data(), buffer.size());
    bytes.remove_prefix(count);
    return count;
  };
}

}  // namespace meetpass::tables
