#pragma once

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cstdlib>
#include <memory>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "proto/text/encoding.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

// Where options come from besides the command line: the environment, and under that, one file.
// CLI11 is slow to compile, so this is all in a header, for options.cc.
namespace meetpass::server {

inline constexpr std::string_view kVariablePrefix = "MEETPASS_SERVER_";

// "data-dir" has MEETPASS_SERVER_DATA_DIR.
inline std::string VariableFor(const std::string& option) {
  return std::string(kVariablePrefix) +
         absl::AsciiStrToUpper(absl::StrReplaceAll(option, {{"-", "_"}}));
}

// Empty if it is not set.
inline std::string FromEnvironment(const std::string& option) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): no thread has started yet.
  const char* const value = std::getenv(VariableFor(option).c_str());
  return value == nullptr ? "" : value;
}

// CLI11's TOML, from whatever encoding an editor has saved it in, less what the environment sets.
// "Data_Dir" is "data-dir".
class ConfigFormat final : public CLI::ConfigTOML {
 public:
  std::vector<CLI::ConfigItem> from_config(std::istream& input) const override {
    std::ostringstream bytes;
    bytes << input.rdbuf();
    try {
      std::istringstream text(absl::StrReplaceAll(text::DecodeText(bytes.str()),
                                                  {{"=\u00a0", "= "}, {"\u00a0=", " ="}}));
      std::vector<CLI::ConfigItem> entries = CLI::ConfigTOML::from_config(text);
      for (CLI::ConfigItem& item : entries) {
        for (char& letter : item.name) {
          letter = letter == '_' || letter == ' ' ? '-' : absl::ascii_tolower(letter);
        }
      }
      Check(entries);
      std::erase_if(entries, [](const auto& item) { return !FromEnvironment(item.name).empty(); });
      return entries;
    } catch (const rail::InputError& error) {
      throw rail::InputError(std::string("--config: ") + error.what());
    }
  }

 private:
  // For what CLI11 would misread in silence.
  static void Check(const std::vector<CLI::ConfigItem>& entries) {
    std::set<std::string> seen;
    for (const CLI::ConfigItem& item : entries) {
      if (!item.parents.empty()) continue;  // It is refused as unknown.
      if (!seen.insert(item.name).second) {
        throw rail::InputError(text::Quote(item.name) + " is given twice");
      }
      for (const std::string& value : item.inputs) {
        if (!value.starts_with('"') && !value.starts_with('\'')) continue;
        throw rail::InputError("the value of " + text::Quote(item.name) +
                               " has no closing quote; a # begins a comment even inside quotes");
      }
    }
  }
};

// Adds --config, and gives every option so far its variable. Returns the names of the variables
// that are set and look like an option's, but are none. Throws rail::InputError.
inline std::vector<std::string> AddOptionSources(CLI::App& app) {
  std::set<std::string> known = {VariableFor("config")};
  for (CLI::Option* option : app.get_options()) {
    if (!option->get_configurable()) continue;
    option->envname(*known.insert(VariableFor(option->get_lnames().front())).first);
  }
  const std::string file = FromEnvironment("config");
  app.set_config("--config", file, "Read options from a TOML file", /*required=*/!file.empty())
      ->type_name("FILE");
  app.config_formatter(std::make_shared<ConfigFormat>());
  app.allow_config_extras(CLI::config_extras_mode::error);

  std::vector<std::string> unknown;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    const std::string name(text.substr(0, text.find('=')));
    // One that a script failed to fill in must not pass for the default.
    if (known.contains(name) && text == name + "=") {
      throw rail::InputError(name + " is empty; give it a value, or unset it");
    }
    if (name.starts_with(kVariablePrefix) && !known.contains(name)) unknown.push_back(name);
  }
  return unknown;
}

}  // namespace meetpass::server
