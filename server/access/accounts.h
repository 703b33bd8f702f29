#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "solver/messages/credentials/token_file.h"

namespace meetpass::server {

// What a caller has shown.
struct Proof {
  std::optional<messages::Digest> token;
  std::vector<std::string> certificate_names;  // Of a verified one, the common name first.
};

// The token file as it was at one moment. Immutable.
class Accounts {
 public:
  // Throws rail::InputError.
  explicit Accounts(const std::string& path);

  size_t size() const { return entries_.size(); }

  // A token, even a wrong one, outranks a certificate. Null if the caller is not known.
  std::shared_ptr<const messages::Identity> Find(const Proof& proof) const;

 private:
  struct Entry {
    std::optional<messages::Digest> token;
    std::shared_ptr<const messages::Identity> identity;
  };

  std::vector<Entry> entries_;
};

}  // namespace meetpass::server
