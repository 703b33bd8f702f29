#include "client/arguments/server_options.h"

#include <cstdlib>

#include "solver/messages/fields.h"

namespace meetpass::client {
namespace {

constexpr std::string_view kDefaultServer = "127.0.0.1:50051";

}  // namespace

void ServerOptions::AddTo(Command& command) {
  command.Option("--server", "ADDRESS", server_,
                 "HOST:PORT; by default $MEETPASS_SERVER or " + std::string(kDefaultServer));
  credentials_.AddTo(command);
}

void ServerOptions::AddWithTerritoryTo(Command& command) {
  AddTo(command);
  command.Option("--territory", "ID", territory_, "Needed if the server holds more than one");
}

Address ServerOptions::address() const {
  if (server_) return Address(*server_, credentials_.Read());
  const char* const variable = std::getenv("MEETPASS_SERVER");
  return Address(variable != nullptr && *variable != '\0' ? variable : kDefaultServer,
                 credentials_.Read());
}

std::string ServerOptions::territory() const {
  if (territory_) messages::CheckId("--territory", *territory_);
  return territory_.value_or("");
}

std::vector<std::string> ServerOptions::words() const {
  std::vector<std::string> words;
  if (server_) words.insert(words.end(), {"--server", *server_});
  if (territory_) words.insert(words.end(), {"--territory", *territory_});
  credentials_.AppendWords(words);
  return words;
}

}  // namespace meetpass::client
