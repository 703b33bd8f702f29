#pragma once

#include <string>

#include "solver/rail/input_error.h"

namespace meetpass {

// The message of the InputError that `action` throws, or "accepted".
std::string Refusal(const auto& action) {
  try {
    action();
  } catch (const rail::InputError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace meetpass
