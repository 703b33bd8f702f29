#pragma once

#include <cstdint>
#include <string_view>

namespace meetpass::client {

// A bar on standard error that is wiped in the end. Silent unless that is a terminal.
class ProgressBar {
 public:
  explicit ProgressBar(std::int64_t total);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  bool visible() const { return visible_; }
  // `doing` is the program's own text, and short.
  void Show(std::int64_t done, std::string_view doing) const;

 private:
  std::int64_t total_;
  bool visible_;
};

}  // namespace meetpass::client
