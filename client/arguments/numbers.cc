#include "client/arguments/numbers.h"

#include <fmt/format.h>

#include <charconv>
#include <limits>

#include "solver/messages/quoting.h"
#include "solver/messages/timetable.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {

std::int64_t ParseNumber(std::string_view argument, std::string_view text, std::int64_t least,
                         std::int64_t most) {
  std::int64_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error == std::errc() && end == text.end() && number >= least && number <= most) return number;
  throw rail::InputError(fmt::format("{} {} is not a number from {} to {}", argument,
                                     messages::Quote(text), least, most));
}

std::uint32_t ParseVisit(std::string_view argument, std::string_view text) {
  return static_cast<std::uint32_t>(ParseNumber(argument, text, 1, messages::kMaxMovements));
}

std::uint64_t ParseRevision(std::string_view text) {
  return ParseNumber("--revision", text, 1, std::numeric_limits<std::int64_t>::max());
}

void AddThreadsOption(Command& command, std::optional<std::string>& threads) {
  command.Option("--threads", "N", threads, "Cores to use; 0, the default, for all");
}

int ParseThreads(const std::optional<std::string>& threads) {
  constexpr int kMaxThreads = 1024;
  return static_cast<int>(ParseNumber("--threads", threads.value_or("0"), 0, kMaxThreads));
}

}  // namespace meetpass::client
