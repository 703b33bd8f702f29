#pragma once

#include <google/protobuf/message.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

// All that the program writes goes through here, so that no control character in a name, a file or
// a server's answer reaches the terminal raw.
namespace meetpass::client {

// Lines for standard output, flushed. Throws std::system_error if they cannot be written.
void Print(std::string_view lines);
// The message on one line of standard output.
void PrintJson(const google::protobuf::Message& message);

// Lines for standard error.
void PrintNotes(std::string_view lines);
// One line each, on standard error.
void PrintNote(std::string_view line);
void PrintWarning(std::string_view line);
void PrintError(std::string_view line);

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

// Rows of cells. A row may have fewer cells than another.
using Table = std::vector<std::vector<std::string>>;

// One line a row, with the columns aligned and control characters escaped.
std::string FormatTable(Table table);

}  // namespace meetpass::client
