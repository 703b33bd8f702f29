#include "client/terminal/progress_bar.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <string>

namespace meetpass::client {
namespace {

constexpr std::int64_t kWidth = 24;
constexpr std::string_view kWipeLine = "\r\033[K";

}  // namespace

ProgressBar::ProgressBar(std::int64_t total)
    : total_(std::max<std::int64_t>(total, 1)), visible_(isatty(STDERR_FILENO) != 0) {}

ProgressBar::~ProgressBar() {
  if (visible_) std::cerr << kWipeLine;
}

void ProgressBar::Show(std::int64_t done, std::string_view doing) const {
  if (!visible_) return;
  const std::string filled(std::min(done, total_) * kWidth / total_, '#');
  std::cerr << fmt::format("{}[{:.<{}}] {}/{} {}", kWipeLine, filled, kWidth, done, total_, doing);
}

}  // namespace meetpass::client
