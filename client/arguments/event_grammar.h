#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "client/arguments/command.h"
#include "client/arguments/event_form.h"

// The words for every kind of event, the same wherever a command takes one.
namespace meetpass::client {

// Is given each kind's form, to add its command's other options and its action.
using EventUse = std::function<void(const std::shared_ptr<EventForm>&)>;

// Adds `delay`, `until`, `entered`, `left`, `closure`, `restriction`, `cancel`, `extra` and
// `withdraw`.
void AddReportKinds(Command& parent, const EventUse& use);

// Adds `hold`, `pin order`, `pin meet`, `pin track` and `lift`.
void AddOverrideKinds(Command& parent, const EventUse& use);

// The server's refusal of such an event, with the options in place of the message's fields.
// `unseen_id` is the event's id if the user did not choose it, and is then left out.
std::string InCommandWords(std::string_view refusal, std::string_view unseen_id);

}  // namespace meetpass::client
