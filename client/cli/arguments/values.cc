#include "client/cli/arguments/values.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <limits>

#include "proto/text/quoting.h"
#include "proto/text/settings_words.h"
#include "proto/translation/timetable.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {

std::int64_t ParseNumber(std::string_view argument, std::string_view text, std::int64_t least,
                         std::int64_t most) {
  std::int64_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error == std::errc() && end == text.end() && number >= least && number <= most) return number;
  throw rail::InputError(
      fmt::format("{} {} is not a number from {} to {}", argument, text::Quote(text), least, most));
}

std::uint32_t ParseVisit(std::string_view argument, std::string_view text) {
  return static_cast<std::uint32_t>(ParseNumber(argument, text, 1, translation::kMaxMovements));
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

void AddSettingsOptions(Command& command, text::SettingsWords& words,
                        const std::vector<std::string_view>& left_out) {
  for (const text::SettingsFlag& flag : text::SettingsFlags()) {
    if (std::ranges::count(left_out, flag.name) > 0) continue;
    command.Option(flag.name, flag.placeholder, words.*flag.word, flag.help);
  }
}

}  // namespace meetpass::client
