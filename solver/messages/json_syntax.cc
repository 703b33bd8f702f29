#include "solver/messages/json_syntax.h"

#include <fmt/format.h>

#include <algorithm>

#include "solver/messages/quoting.h"

namespace meetpass::messages {

std::string DescribeBrokenJson(std::string_view read, std::string_view library_error) {
  // The library's text is "[its code] its idea of the position - cause; last read: 'token'".
  std::string_view cause = library_error;
  const size_t dash = cause.find(" - ");
  cause.remove_prefix(dash == std::string_view::npos ? cause.find("] ") + 2 : dash + 3);
  cause = cause.substr(0, std::min<size_t>(cause.find("; last read"), 100));
  if (cause == "invalid literal") {
    cause = read.ends_with('/') || read.ends_with('#') ? "JSON has no comments"
                                                       : "text must be in plain double quotes";
  }
  constexpr size_t kContext = 30;
  size_t start = std::max(read.rfind('\n') + 1, read.size() - std::min(read.size(), kContext));
  start = std::min(read.find_first_not_of(" \t", start), read.size());
  return fmt::format("broken JSON at `{}`: {}", Printable(read.substr(start)), Printable(cause));
}

}  // namespace meetpass::messages
