#pragma once

#include <span>
#include <string>
#include <string_view>

namespace meetpass::text {

// The text with control characters and invalid UTF-8 written as escapes such as \x1b, so that it
// is safe on a terminal and in a log.
std::string Printable(std::string_view text);

// The text for an error message: printable, in double quotes, and cut short if it is long.
std::string Quote(std::string_view text);

// "a", "b", "c": the first few of the items, quoted.
std::string QuoteAll(std::span<const std::string_view> items);

// The end of an error message, `; did you mean "b9"?`, or nothing if no candidate is close.
std::string DidYouMean(std::string_view text, std::span<const std::string_view> candidates);

}  // namespace meetpass::text
