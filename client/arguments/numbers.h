#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "client/arguments/command.h"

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

}  // namespace meetpass::client
