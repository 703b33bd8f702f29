#pragma once

#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <string_view>

#include "server/access/access_options.h"
#include "server/access/accounts.h"
#include "server/access/pass.h"
#include "server/access/tls_files.h"

namespace meetpass::server {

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
