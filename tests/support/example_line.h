#pragma once

namespace meetpass::test {

inline constexpr const char* kExampleLine = MEETPASS_SOURCE_DIR "/examples/fse-line-1.json";

}  // namespace meetpass::test
