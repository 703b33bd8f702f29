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

}  // namespace meetpass::rail
