#pragma once

#include <fmt/format.h>

#include <exception>
#include <string>
#include <vector>

#include "solver/rail/input_error.h"

namespace meetpass::text {

// What becomes of the faults that a reader finds. The same checks thus serve to refuse an input at
// its first fault, and to list them all.
class Faults {
 public:
  enum class Mode { kThrowFirst, kListAll };

  // Gives up a check that needs an item whose own fault is in the list.
  struct AlreadyListed : std::exception {};

  explicit Faults(Mode mode = Mode::kThrowFirst) : mode_(mode) {}

  void Add(const rail::InputError& fault) {
    if (mode_ == Mode::kThrowFirst) throw fault;
    list_.emplace_back(fault.what());
  }

  // Runs `check`, and adds the rail::InputError that it throws, after the name of the item if one
  // is given. True if it ran to its end.
  template <typename... Words>
  bool Check(const auto& check, fmt::format_string<const Words&...> item = "",
             const Words&... words) {
    try {
      check();
      return true;
    } catch (const rail::InputError& error) {
      const std::string name = fmt::format(item, words...);
      Add(rail::InputError((name.empty() ? "" : name + ": ") + error.what(), error.kind()));
    } catch (const AlreadyListed&) {
    }
    return false;
  }

  const std::vector<std::string>& list() const { return list_; }

 private:
  Mode mode_;
  std::vector<std::string> list_;
};

}  // namespace meetpass::text
