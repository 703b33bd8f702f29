#pragma once

#include <gmock/gmock.h>

#include <string>

#include "tests/support/client_process.h"

namespace meetpass::test {

// The example that uses every feature of a line.
inline constexpr const char* kFeatureLine = MEETPASS_SOURCE_DIR "/examples/heron-valley.json";

inline void PrintTo(const Outcome& outcome, std::ostream* stream) {
  *stream << "status " << outcome.status << "\nout: " << outcome.out << "\nerr: " << outcome.err;
}

// Status 0, with the text somewhere on standard output.
inline testing::Matcher<Outcome> Prints(const std::string& text) {
  return testing::FieldsAre(0, testing::HasSubstr(text), testing::_);
}

// The status, nothing on standard output, and the text somewhere on standard error.
inline testing::Matcher<Outcome> Fails(int status, const std::string& text) {
  return testing::FieldsAre(status, "", testing::HasSubstr(text));
}

inline testing::Matcher<Outcome> Refuses(const std::string& text) { return Fails(2, text); }

}  // namespace meetpass::test
