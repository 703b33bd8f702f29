#include "client/arguments/server_options.h"

#include "client/arguments/environment.h"
#include "solver/messages/fields.h"

namespace meetpass::client {
namespace {

constexpr const char* kDefaultServer = "127.0.0.1:50051";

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
  return Address(OptionOrVariable(server_, "MEETPASS_SERVER").value_or(kDefaultServer),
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
