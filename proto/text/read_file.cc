#include "proto/text/read_file.h"

#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::text {

std::string ReadFile(const std::filesystem::path& path, size_t most_bytes) {
  const auto unreadable = [&](const std::string& cause) {
    return rail::InputError(fmt::format("cannot read {}: {}", Printable(path.string()), cause));
  };
  const auto too_large = [&] {
    return unreadable(fmt::format("it is larger than the limit of {} MiB", most_bytes >> 20));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"),
                                                             &std::fclose);
  if (!file) throw unreadable(std::generic_category().message(errno));

  std::string bytes;
  std::error_code has_no_size;
  if (const auto size = std::filesystem::file_size(path, has_no_size); !has_no_size) {
    if (size > most_bytes) throw too_large();
    bytes.reserve(size);
  }
  std::array<char, size_t{1} << 16> block{};
  while (const size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    if (bytes.size() + count > most_bytes) throw too_large();
    bytes.append(block.data(), count);
  }
  if (std::ferror(file.get()) != 0) throw unreadable(std::generic_category().message(errno));
  return bytes;
}

}  // namespace meetpass::text
