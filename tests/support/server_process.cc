#include "tests/support/server_process.h"

#include <algorithm>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "tests/support/eventually.h"

namespace meetpass::test {
namespace {

std::vector<std::string> OnAFreePort(std::vector<std::string> arguments) {
  if (std::ranges::count(arguments, "--listen") == 0) {
    arguments.insert(arguments.begin(), {"--listen", "127.0.0.1:0"});
  }
  return arguments;
}

}  // namespace

ServerProcess::ServerProcess(std::vector<std::string> arguments, std::vector<std::string> variables)
    : ChildProcess("meetpass-server", OnAFreePort(std::move(arguments)),
                   {.variables = std::move(variables)}) {
  const bool settled = Eventually([&] {
    constexpr std::string_view kMark = "listening on ";
    const std::string text = output();
    const size_t mark = text.find(kMark);
    const size_t end = text.find_first_of("\"\n", mark);
    if (end == std::string::npos) return HasExited();
    address_ = text.substr(mark + kMark.size(), end - mark - kMark.size());
    return true;
  });
  if (!settled) Kill();
}

const std::string& ServerProcess::address() const {
  if (address_.empty()) throw std::runtime_error("the server did not start:\n" + output());
  return address_;
}

}  // namespace meetpass::test
