#include "client/views/event_command.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>

#include <algorithm>

#include "solver/messages/json.h"

namespace meetpass::client {
namespace {

using Words = std::vector<std::string>;

std::string ForShell(const std::string& word) {
  const auto is_plain = [](char letter) {
    return absl::ascii_isalnum(letter) ||
           std::string_view("+,-./:@_").find(letter) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  return '\'' + absl::StrReplaceAll(word, {{"'", "'\\''"}}) + '\'';
}

std::string Join(const std::string& name, const Words& arguments, const Words& options) {
  const auto join = [](const Words& words) {
    std::string text;
    for (const std::string& word : words) text += ' ' + ForShell(word);
    return text;
  };
  const bool look_like_options =
      std::ranges::any_of(arguments, [](const std::string& word) { return word.starts_with('-'); });
  return "meetpass " + name +
         (look_like_options ? join(options) + " --" + join(arguments)
                            : join(arguments) + join(options));
}

}  // namespace

std::string CommandFor(const v1::Event& event, std::vector<std::string> options) {
  const auto add_visits = [&](std::uint32_t visit, std::uint32_t other = 0) {
    if (other > 0) options.insert(options.begin(), {"--other-visit", std::to_string(other)});
    if (visit > 0) options.insert(options.begin(), {"--visit", std::to_string(visit)});
  };
  if (const v1::Cancellation& cancel = event.cancellation(); event.has_cancellation()) {
    add_visits(cancel.visit());
    if (!cancel.last_segment().empty()) {
      options.insert(options.begin(), {"--ends-at", cancel.last_segment()});
    }
    return Join("report cancel", {cancel.train()}, options);
  }
  if (const v1::Hold& hold = event.hold(); event.has_hold()) {
    add_visits(hold.visit());
    return Join("hold", {hold.train(), hold.segment(), hold.until()}, options);
  }
  if (const v1::OrderPin& pin = event.pin_order(); event.has_pin_order()) {
    add_visits(pin.first_visit(), pin.second_visit());
    return Join("pin order", {pin.first(), pin.second(), pin.segment()}, options);
  }
  if (const v1::MeetPin& pin = event.pin_meet(); event.has_pin_meet()) {
    add_visits(pin.visit(), pin.other_visit());
    return Join("pin meet", {pin.train(), pin.other_train(), pin.segment()}, options);
  }
  if (const v1::TrackPin& pin = event.pin_track(); event.has_pin_track()) {
    add_visits(pin.visit());
    return Join("pin track", {pin.train(), pin.segment(), pin.track()}, options);
  }
  return messages::ToJson(event);
}

}  // namespace meetpass::client
