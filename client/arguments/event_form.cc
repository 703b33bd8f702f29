#include "client/arguments/event_form.h"

#include <utility>

namespace meetpass::client {

void EventForm::Positional(const std::string& name, const std::string& help, Setter set) {
  std::string& text = positionals_.emplace_back();
  command_.Positional(name, text, help);
  Then([name, &text, set = std::move(set)](const TimetableSource&) { set(name, text); });
}

void EventForm::Option(const std::string& name, const std::string& placeholder,
                       const std::string& help, Setter set) {
  std::optional<std::string>& text = options_.emplace_back();
  command_.Option(name, placeholder, text, help);
  Then([name, &text, set = std::move(set)](const TimetableSource&) {
    if (text) set(name, *text);
  });
}

void EventForm::Then(std::function<void(const TimetableSource&)> step) {
  steps_.push_back(std::move(step));
}

void EventForm::Examples(std::vector<std::string> arguments) {
  for (std::string& line : arguments) line.insert(0, command_.full_name() + ' ');
  command_.Examples(arguments);
}

v1::Event EventForm::Read(const TimetableSource& timetable) {
  for (const auto& step : steps_) step(timetable);
  return event_;
}

}  // namespace meetpass::client
