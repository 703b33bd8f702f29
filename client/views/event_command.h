#pragma once

#include <string>
#include <vector>

#include "meetpass/v1/event.pb.h"

namespace meetpass::client {

// The shell command that reports a cancellation or an override, which is all that the server ever
// suggests: "meetpass pin order 107 110 b9". Any other event comes back as its JSON. `options` are
// added to the command.
std::string CommandFor(const v1::Event& event, std::vector<std::string> options);

}  // namespace meetpass::client
