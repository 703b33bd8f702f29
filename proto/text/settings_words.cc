#include "proto/text/settings_words.h"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/strip.h>
#include <absl/time/time.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "proto/text/fields.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::text {
namespace {

constexpr std::array kObjectives = {v1::OBJECTIVE_TOTAL_DELAY, v1::OBJECTIVE_FINAL_DELAY,
                                    v1::OBJECTIVE_DELAYED_TRAINS, v1::OBJECTIVE_DELAYED_MOVEMENTS};
constexpr std::array kMethods = {v1::METHOD_AUTO,       v1::METHOD_CBC,
                                 v1::METHOD_SEARCH,     v1::METHOD_REFERENCE,
                                 v1::METHOD_KEEP_ORDER, v1::METHOD_FIRST_COME};

// From "OBJECTIVE_TOTAL_DELAY". A value that only a newer server knows has no name.
std::string FromEnumName(const std::string& enum_name) {
  if (enum_name.empty()) return "unknown";
  std::string name = absl::AsciiStrToLower(enum_name.substr(enum_name.find('_') + 1));
  std::ranges::replace(name, '_', '-');
  return name;
}

std::string ListChoices(const auto& choices) {
  std::string list;
  for (const auto choice : choices) {
    if (!list.empty()) list += choice == choices.back() ? " or " : ", ";
    list += Name(choice);
  }
  return list;
}

auto Choose(std::string_view option, const std::string& text, const auto& choices) {
  for (const auto choice : choices) {
    if (Name(choice) == text) return choice;
  }
  throw rail::InputError(
      fmt::format("{} {} is not known; use {}", option, Quote(text), ListChoices(choices)));
}

google::protobuf::Duration ParseLimit(std::string_view option, const std::string& text) {
  return text == "none" ? google::protobuf::Duration() : ParseDuration(option, text);
}

std::uint32_t ParsePercent(std::string_view option, const std::string& text) {
  std::uint32_t percent = 0;
  if (absl::SimpleAtoi(absl::StripSuffix(text, "%"), &percent)) return percent;
  throw rail::InputError(
      fmt::format("{} {} is not a whole percentage; write it like 10%", option, Quote(text)));
}

}  // namespace

std::string Name(v1::Objective objective) { return FromEnumName(v1::Objective_Name(objective)); }
std::string Name(v1::Method method) { return FromEnumName(v1::Method_Name(method)); }

std::string ListObjectives() { return ListChoices(kObjectives); }
std::string ListMethods() { return ListChoices(kMethods); }

google::protobuf::Duration ParseDuration(std::string_view argument, const std::string& text) {
  const auto refuse = [&](std::string_view cause) {
    return rail::InputError(fmt::format("{} {} {}", argument, Quote(text), cause));
  };
  absl::Duration duration;
  if (!absl::ParseDuration(text, &duration)) {
    if (absl::ParseDuration(text + "s", &duration) &&
        text.find_first_not_of("0123456789.") == std::string::npos) {
      throw refuse(fmt::format("has no unit; write {0}m for minutes or {0}s for seconds", text));
    }
    throw refuse("is not a duration; write it like 30m, 1h30m, 90s or 250ms");
  }
  if (duration < absl::ZeroDuration()) throw refuse("is negative");
  // Each use has a far lower limit of its own; this one keeps the nanoseconds within 64 bits.
  if (duration > absl::Hours(1'000'000)) throw refuse("is too long");
  return ToMessage(absl::ToChronoNanoseconds(duration));
}

v1::Settings ParseSettings(const SettingsWords& words) {
  v1::Settings changes;
  if (words.objective) changes.set_objective(Choose("--objective", *words.objective, kObjectives));
  if (words.method) changes.set_method(Choose("--method", *words.method, kMethods));
  if (words.time_limit) {
    *changes.mutable_time_limit() = ParseDuration("--time-limit", *words.time_limit);
  }
  if (words.horizon) *changes.mutable_horizon() = ParseLimit("--horizon", *words.horizon);
  if (words.max_delay) *changes.mutable_max_delay() = ParseLimit("--max-delay", *words.max_delay);
  if (words.commitment_window) {
    *changes.mutable_commitment_window() =
        ParseLimit("--commitment-window", *words.commitment_window);
  }
  if (words.minimum_gain) {
    *changes.mutable_minimum_gain() = ParseLimit("--minimum-gain", *words.minimum_gain);
  }
  if (words.buffer) *changes.mutable_buffer() = ParseLimit("--buffer", *words.buffer);
  if (words.buffer_allowance) {
    changes.set_buffer_allowance(ParsePercent("--buffer-allowance", *words.buffer_allowance));
  }
  if (words.cancel_threshold) {
    *changes.mutable_cancel_threshold() = ParseLimit("--cancel-threshold", *words.cancel_threshold);
  }
  if (words.report_grace) {
    *changes.mutable_report_grace() = ParseDuration("--report-grace", *words.report_grace);
  }
  return changes;
}

std::vector<SettingsFlag> SettingsFlags() {
  using Words = SettingsWords;
  return {
      {"--objective", "NAME", &Words::objective, ListObjectives()},
      {"--method", "NAME", &Words::method, ListMethods()},
      {"--time-limit", "DURATION", &Words::time_limit, "The longest that a solve may take", "10s"},
      {"--horizon", "DURATION", &Words::horizon,
       "Count only delays this far past now; none for the whole day", "none"},
      {"--max-delay", "DURATION", &Words::max_delay,
       "The most that a movement may be delayed; none for no limit", "none"},
      {"--commitment-window", "DURATION", &Words::commitment_window,
       "Orders and tracks this soon after now stay as published", "none"},
      {"--minimum-gain", "DURATION", &Words::minimum_gain,
       "Published orders change only to save this much delay", "none"},
      {"--buffer", "DURATION", &Words::buffer,
       "A train held for another waits up to this much longer", "none"},
      {"--buffer-allowance", "PERCENT", &Words::buffer_allowance,
       "The most that buffers may add to the total delay", "10%"},
      {"--cancel-threshold", "DURATION", &Words::cancel_threshold,
       "Propose to cancel a train that would be later than this", "none"},
      {"--report-grace", "DURATION", &Words::report_grace,
       "Under the wall clock, how long a report may be overdue", "10s"},
  };
}

}  // namespace meetpass::text
