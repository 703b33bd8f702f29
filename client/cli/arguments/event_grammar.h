#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "client/cli/arguments/command.h"
#include "meetpass/v1/event.pb.h"
#include "meetpass/v1/timetable.pb.h"

// The words for every kind of event, the same wherever a command takes one.
namespace meetpass::client {

// Binds one command's arguments to the fields of an event.
class EventForm {
 public:
  // Checks an argument's text and stores it in the event. Throws rail::InputError.
  using Setter = std::function<void(const std::string& argument, const std::string& text)>;
  // Called only by a form that needs the timetable.
  using TimetableSource = std::function<v1::Timetable()>;

  explicit EventForm(Command command) : command_(command) {}
  EventForm(const EventForm&) = delete;
  EventForm& operator=(const EventForm&) = delete;

  Command& command() { return command_; }
  // What the setters write to.
  v1::Event& event() { return event_; }

  void Positional(const std::string& name, const std::string& help, Setter set);
  void Option(const std::string& name, const std::string& placeholder, const std::string& help,
              Setter set);
  // For what depends on several arguments. It runs after the setters that were declared before it.
  void Then(std::function<void(const TimetableSource&)> step);
  // Each is put after the command's name.
  void Examples(std::vector<std::string> arguments);

  // Call it once the arguments are parsed. Throws rail::InputError.
  v1::Event Read(const TimetableSource& timetable);

 private:
  Command command_;
  v1::Event event_;
  std::deque<std::string> positionals_;
  std::deque<std::optional<std::string>> options_;
  std::vector<std::function<void(const TimetableSource&)>> steps_;
};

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
