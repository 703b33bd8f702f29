#include "client/terminal/output.h"

#include <cerrno>
#include <cstdio>
#include <iostream>
#include <string>
#include <system_error>

#include "solver/messages/json.h"
#include "solver/messages/quoting.h"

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
    text += messages::Printable(lines.substr(0, end)) + '\n';
    lines.remove_prefix(end + 1);
  }
  return text + messages::Printable(lines);
}

}  // namespace

void Print(std::string_view lines) { Write(PrintableLines(lines)); }

void PrintJson(const google::protobuf::Message& message) {
  Write(messages::ToJson(message) + '\n');
}

void PrintNotes(std::string_view lines) { std::cerr << PrintableLines(lines); }

void PrintNote(std::string_view line) { std::cerr << messages::Printable(line) + '\n'; }

void PrintWarning(std::string_view line) { PrintNote("warning: " + std::string(line)); }

void PrintError(std::string_view line) { PrintNote("meetpass: " + std::string(line)); }

}  // namespace meetpass::client
