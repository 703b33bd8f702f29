#pragma once

#include <google/protobuf/message.h>

#include <functional>
#include <string_view>

#include "solver/messages/faults.h"

// Reads JSON straight into messages. Protobuf's own parser names no line and lets a repeated key
// pass, which will not do for files that people edit. `text` is valid UTF-8. Faults throw
// rail::InputError and leave the messages half filled.
namespace meetpass::messages {

// Of one text, so that a file of tiny objects cannot use up the memory.
inline constexpr int kMaxJsonObjects = 2'000'000;

// Reads one object. A field or a value that does not fit goes to `faults`, and is passed over.
void ReadJsonMessage(std::string_view text, google::protobuf::Message& message, Faults& faults);

// Reads an array of objects, or objects one after another, each into the message that `add`
// returns. Errors call each of them an `item`.
void ReadJsonMessages(std::string_view text, std::string_view item,
                      const std::function<google::protobuf::Message&()>& add);

}  // namespace meetpass::messages
