#pragma once

#include <google/protobuf/message.h>

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "meetpass/v1/event.pb.h"
#include "proto/text/faults.h"

// The API's messages in protobuf's JSON form. The parsers take any text that DecodeText does, and
// throw rail::InputError with the line and the item; the caller puts the file's name before it.
namespace meetpass::text {

// Rewords a parse error of nlohmann::json: "broken JSON at `[1, //`: JSON has no comments". `read`
// is the text up to the end of the last token.
std::string DescribeBrokenJson(std::string_view read, std::string_view library_error);

// Of one text, so that a file of tiny objects cannot use up the memory.
inline constexpr int kMaxJsonObjects = 2'000'000;

// Replaces `message`, or leaves it as it was on an error.
void ParseJson(std::string_view bytes, google::protobuf::Message& message);
// The same, but a field or a value that does not fit goes to `faults`, and is passed over.
void ParseJson(std::string_view bytes, google::protobuf::Message& message, Faults& faults);

// Reads a JSON array, JSON Lines or a single object.
std::vector<v1::Event> ParseEvents(std::string_view bytes);

// On one line, with no line end.
std::string ToJson(const google::protobuf::Message& message);

}  // namespace meetpass::text
