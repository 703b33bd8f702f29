#pragma once

#include <stdexcept>
#include <string>

namespace meetpass::rail {

// Input that cannot be used. The message names the item, the value and the way out.
class InputError : public std::runtime_error {
 public:
  enum class Kind {
    kInvalid,   // Wrong in itself, or past a stated limit.
    kNotFound,  // Names a train, segment or event that the territory does not have.
    kClash,     // Cannot hold together with other events, or with where the trains are.
  };

  explicit InputError(const std::string& message, Kind kind = Kind::kInvalid)
      : std::runtime_error(message), kind_(kind) {}

  Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

// An override could not be checked in time, so it is not known whether it can be met.
class VettingTimeout : public InputError {
 public:
  using InputError::InputError;
};

}  // namespace meetpass::rail
