#pragma once

#include <google/protobuf/message.h>

#include <string_view>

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

}  // namespace meetpass::client
