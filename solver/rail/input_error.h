#pragma once

#include <stdexcept>
#include <string>

namespace meetpass::rail {

// Input that cannot be used. The message names the item, the value and the way out.
class InputError : public std::runtime_error {
 public:
  enum class Kind {
    kInvalid,   // Wrong in itself, or past a stated limit.
    kNotFound,  // Names a train or segment that the territory does not have.
  };

  explicit InputError(const std::string& message, Kind kind = Kind::kInvalid)
      : std::runtime_error(message), kind_(kind) {}

  Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

}  // namespace meetpass::rail
