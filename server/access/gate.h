#pragma once

#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "proto/credentials/tls.h"
#include "proto/credentials/tokens.h"
#include "server/access/access_options.h"
#include "server/access/pass.h"

namespace meetpass::server {

// What a caller has shown.
struct Proof {
  std::optional<credentials::Digest> token;
  std::vector<std::string> certificate_names;  // Of a verified one, the common name first.
};

// The token file as it was at one moment. Immutable.
class Accounts {
 public:
  // Throws rail::InputError.
  explicit Accounts(const std::string& path);

  size_t size() const { return entries_.size(); }

  // A token, even a wrong one, outranks a certificate. Null if the caller is not known.
  std::shared_ptr<const credentials::Identity> Find(const Proof& proof) const;

 private:
  struct Entry {
    std::optional<credentials::Digest> token;
    std::shared_ptr<const credentials::Identity> identity;
  };

  std::vector<Entry> entries_;
};

// The server's certificate and key, and the authorities for its clients' certificates. Thread-safe.
class TlsFiles {
 public:
  struct Contents {
    credentials::KeyPair own;
    std::string client_ca;  // Empty unless clients need a certificate.
  };

  // Both read the files. They throw rail::InputError, and nothing has changed then.
  explicit TlsFiles(AccessOptions options);
  void Reload();

  bool is_mutual() const { return !options_.client_ca.empty(); }

  // What was last read, unless it has been taken before.
  std::optional<Contents> TakeNew();

 private:
  const AccessOptions options_;
  std::mutex mutex_;
  std::optional<Contents> new_;
};

// Decides who a caller is, by files that may change while the server runs. Thread-safe.
class Gate {
 public:
  // Reads the files; throws rail::InputError. With no token file, everyone may do everything.
  explicit Gate(const AccessOptions& options = {});

  bool asks_who() const { return !token_path_.empty(); }
  // Null without TLS.
  TlsFiles* tls() const { return tls_.get(); }

  // Throws Refusal.
  Pass Admit(const Proof& proof, const Rule& rule) const;

  // While the result is held, `end` is called if a reload takes any right from the caller. It must
  // not block, and may still be called just after the result is let go.
  [[nodiscard]] std::shared_ptr<void> Follow(Proof proof, std::function<void(const Refusal&)> end);

  // Reads the files again. Where one is bad, it logs that and keeps what it had.
  void Reload();

 private:
  struct Follower {
    Proof proof;
    std::function<void(const Refusal&)> end;
  };

  void ReloadTokens();

  const std::string token_path_;
  const std::unique_ptr<TlsFiles> tls_;

  mutable std::mutex mutex_;
  std::shared_ptr<const Accounts> accounts_;
  std::list<Follower> followers_;
};

}  // namespace meetpass::server
