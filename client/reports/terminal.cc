#include "client/reports/terminal.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <iostream>
#include <string>
#include <system_error>

#include "proto/text/json.h"
#include "proto/text/quoting.h"

namespace meetpass::client {
namespace {

void Write(const std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

std::string PrintableLines(std::string_view lines) {
  std::string text;
  for (size_t end = lines.find('\n'); end != std::string_view::npos; end = lines.find('\n')) {
    text += text::Printable(lines.substr(0, end)) + '\n';
    lines.remove_prefix(end + 1);
  }
  return text + text::Printable(lines);
}

constexpr std::int64_t kBarWidth = 24;
constexpr std::string_view kWipeLine = "\r\033[K";

// In a terminal's columns. fmt knows the width, but shows it only by how much it pads.
size_t Width(const std::string& text) {
  const size_t padding = fmt::formatted_size("{:<{}}", text, text.size()) - text.size();
  return text.size() - padding;
}

}  // namespace

void Print(std::string_view lines) { Write(PrintableLines(lines)); }

void PrintJson(const google::protobuf::Message& message) { Write(text::ToJson(message) + '\n'); }

void PrintNotes(std::string_view lines) { std::cerr << PrintableLines(lines); }

void PrintNote(std::string_view line) { std::cerr << text::Printable(line) + '\n'; }

void PrintWarning(std::string_view line) { PrintNote("warning: " + std::string(line)); }

void PrintError(std::string_view line) { PrintNote("meetpass: " + std::string(line)); }

ProgressBar::ProgressBar(std::int64_t total)
    : total_(std::max<std::int64_t>(total, 1)), visible_(isatty(STDERR_FILENO) != 0) {}

ProgressBar::~ProgressBar() {
  if (visible_) std::cerr << kWipeLine;
}

void ProgressBar::Show(std::int64_t done, std::string_view doing) const {
  if (!visible_) return;
  const std::string filled(std::min(done, total_) * kBarWidth / total_, '#');
  std::cerr << fmt::format("{}[{:.<{}}] {}/{} {}", kWipeLine, filled, kBarWidth, done, total_,
                           doing);
}

std::string FormatTable(Table table) {
  std::vector<size_t> widths;
  for (auto& row : table) {
    widths.resize(std::max(widths.size(), row.size()));
    for (size_t column = 0; column < row.size(); ++column) {
      row[column] = text::Printable(row[column]);
      widths[column] = std::max(widths[column], Width(row[column]));
    }
  }
  std::string text;
  for (const auto& row : table) {
    std::string line;
    for (size_t column = 0; column < row.size(); ++column) {
      line += fmt::format("{:<{}}  ", row[column], widths[column]);
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

}  // namespace meetpass::client
