#include "server/access/accounts.h"

#include <utility>

namespace meetpass::server {

Accounts::Accounts(const std::string& path) {
  for (messages::Account& account : messages::ReadTokenFile(path).accounts) {
    entries_.push_back(
        {account.token, std::make_shared<const messages::Identity>(std::move(account.identity))});
  }
}

std::shared_ptr<const messages::Identity> Accounts::Find(const Proof& proof) const {
  if (proof.token) {
    const Entry* found = nullptr;
    // To the end, so that the time taken says nothing of the file.
    for (const Entry& entry : entries_) {
      if (entry.token && messages::SameDigest(*entry.token, *proof.token)) found = &entry;
    }
    return found == nullptr ? nullptr : found->identity;
  }
  for (const std::string& name : proof.certificate_names) {
    for (const Entry& entry : entries_) {
      if (!entry.token && entry.identity->name() == name) return entry.identity;
    }
  }
  return nullptr;
}

}  // namespace meetpass::server
