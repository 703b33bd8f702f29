#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "client/cli/arguments/command.h"
#include "proto/text/settings_words.h"

// Arguments that are whole numbers. The parsers throw rail::InputError.
namespace meetpass::client {

std::int64_t ParseNumber(std::string_view argument, std::string_view text, std::int64_t least,
                         std::int64_t most);

inline constexpr const char* kVisitHelp =
    "Which time, from 1, if the train passes the segment twice";
std::uint32_t ParseVisit(std::string_view argument, std::string_view text);

std::uint64_t ParseRevision(std::string_view text);

void AddThreadsOption(Command& command, std::optional<std::string>& threads);
// Zero for all cores.
int ParseThreads(const std::optional<std::string>& threads);

// Declares an option for each setting, --objective, --time-limit and so on, but those `left_out`.
void AddSettingsOptions(Command& command, text::SettingsWords& words,
                        const std::vector<std::string_view>& left_out = {});

}  // namespace meetpass::client
