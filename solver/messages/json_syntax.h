#pragma once

#include <string>
#include <string_view>

namespace meetpass::messages {

// Rewords a parse error of nlohmann::json: "broken JSON at `[1, //`: JSON has no comments". `read`
// is the text up to the end of the last token.
std::string DescribeBrokenJson(std::string_view read, std::string_view library_error);

}  // namespace meetpass::messages
