#pragma once

#include <google/protobuf/duration.pb.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "meetpass/v1/settings.pb.h"

// Values in the words of the command line, the same for the server and the client.
namespace meetpass::text {

// "total-delay".
std::string Name(v1::Objective objective);
// "cbc".
std::string Name(v1::Method method);

// "total-delay, final-delay, delayed-trains or delayed-movements".
std::string ListObjectives();
// Those that can be chosen, likewise.
std::string ListMethods();

// Reads "30m", "1h30m", "90s", "0.5s" or "250ms". Throws rail::InputError, naming `argument`, for
// anything else, a negative duration included.
google::protobuf::Duration ParseDuration(std::string_view argument, const std::string& text);

// The values of the flags of the same names: --objective, --time-limit and so on.
struct SettingsWords {
  std::optional<std::string> objective;
  std::optional<std::string> method;
  std::optional<std::string> time_limit;
  std::optional<std::string> horizon;            // Or "none".
  std::optional<std::string> max_delay;          // Or "none".
  std::optional<std::string> commitment_window;  // Or "none".
  std::optional<std::string> minimum_gain;       // Or "none".
  std::optional<std::string> buffer;             // Or "none".
  std::optional<std::string> buffer_allowance;   // "10" or "10%".
  std::optional<std::string> cancel_threshold;   // Or "none".
  std::optional<std::string> report_grace;
};

// Just the settings that were given. Throws rail::InputError.
v1::Settings ParseSettings(const SettingsWords& words);

// A setting as an option of the server or the client.
struct SettingsFlag {
  std::string name;
  std::string placeholder;  // Stands for the value in the help.
  std::optional<std::string> SettingsWords::*word = nullptr;
  std::string help;
  std::string default_value = {};  // Empty where it is the first choice in `help`.
};

// One for each setting.
std::vector<SettingsFlag> SettingsFlags();

}  // namespace meetpass::text
