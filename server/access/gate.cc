#include "server/access/gate.h"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <utility>

#include "proto/text/quoting.h"

namespace meetpass::server {
namespace {

using credentials::Identity;

std::shared_ptr<const Identity> Anyone() {
  static const auto anyone = [] {
    auto identity = std::make_shared<Identity>();
    *identity->add_grants() = credentials::ParseGrant("admin:*");
    return identity;
  }();
  return anyone;
}

Refusal Unknown(const Proof& proof) {
  std::string reason = "the server needs a bearer token";
  if (proof.token) {
    reason = "the token is not known, or was revoked";
  } else if (!proof.certificate_names.empty()) {
    reason += ", since it gives no role to the certificate of " +
              text::Quote(proof.certificate_names.front());
  }
  return {Refusal::Code::kUnauthenticated, reason};
}

bool KeepsEveryRight(const Identity& before, const Identity& after) {
  return std::ranges::all_of(before.grants(), [&](const v1::Grant& grant) {
    return credentials::RoleIn(after, grant.territory()) >= grant.role();
  });
}

}  // namespace

Accounts::Accounts(const std::string& path) {
  for (credentials::Account& account : credentials::ReadTokenFile(path).accounts) {
    entries_.push_back({account.token, std::make_shared<const credentials::Identity>(
                                           std::move(account.identity))});
  }
}

std::shared_ptr<const credentials::Identity> Accounts::Find(const Proof& proof) const {
  if (proof.token) {
    const Entry* found = nullptr;
    // To the end, so that the time taken says nothing of the file.
    for (const Entry& entry : entries_) {
      if (entry.token && credentials::SameDigest(*entry.token, *proof.token)) found = &entry;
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

TlsFiles::TlsFiles(AccessOptions options) : options_(std::move(options)) { Reload(); }

void TlsFiles::Reload() {
  Contents contents{.own = credentials::ReadKeyPair(options_.tls_cert, options_.tls_key)};
  if (is_mutual()) contents.client_ca = credentials::ReadCertificates(options_.client_ca);
  const std::lock_guard lock(mutex_);
  new_ = std::move(contents);
  spdlog::info("{}TLS with {}, which is valid until {}", is_mutual() ? "mutual " : "",
               options_.tls_cert, new_->own.expiry);
}

std::optional<TlsFiles::Contents> TlsFiles::TakeNew() {
  const std::lock_guard lock(mutex_);
  return std::exchange(new_, std::nullopt);
}

Gate::Gate(const AccessOptions& options)
    : token_path_(options.tokens),
      tls_(options.tls_cert.empty() ? nullptr : std::make_unique<TlsFiles>(options)) {
  if (asks_who()) ReloadTokens();
}

Pass Gate::Admit(const Proof& proof, const Rule& rule) const {
  if (!asks_who()) return {rule, Anyone()};
  std::unique_lock lock(mutex_);
  const auto accounts = accounts_;
  lock.unlock();
  auto identity = accounts->Find(proof);
  if (!identity) throw Unknown(proof);
  return {rule, std::move(identity)};
}

std::shared_ptr<void> Gate::Follow(Proof proof, std::function<void(const Refusal&)> end) {
  std::unique_lock lock(mutex_);
  const auto place = followers_.insert(followers_.end(), {std::move(proof), std::move(end)});
  lock.unlock();
  return {&*place, [this, place](void* /*follower*/) {
            std::list<Follower> gone;  // Destroyed after the lock.
            const std::lock_guard erase_lock(mutex_);
            gone.splice(gone.end(), followers_, place);
          }};
}

void Gate::Reload() {
  if (!asks_who() && !tls_) spdlog::info("there is no token file or certificate to read again");
  try {
    if (tls_) tls_->Reload();
  } catch (const std::exception& error) {
    spdlog::error("the certificates stay as they were: {}", error.what());
  }
  try {
    if (asks_who()) ReloadTokens();
  } catch (const std::exception& error) {
    spdlog::error("the tokens stay as they were: {}", error.what());
  }
}

void Gate::ReloadTokens() {
  const auto next = std::make_shared<const Accounts>(token_path_);
  std::unique_lock lock(mutex_);
  const auto previous = std::exchange(accounts_, next);
  const std::list<Follower> followers = followers_;
  lock.unlock();

  int ended = 0;
  for (const auto& [proof, end] : followers) {
    const auto before = previous->Find(proof);
    const auto after = next->Find(proof);
    if (!before || (after && KeepsEveryRight(*before, *after))) continue;
    // A client that calls again gets what it still may.
    end(after ? Refusal(Refusal::Code::kUnavailable, "the caller's roles have changed; call again")
              : Unknown(proof));
    ++ended;
  }
  spdlog::info("read {}: accounts {}{}", token_path_, next->size(),
               previous ? fmt::format(", streams ended {}", ended) : "");
  if (next->size() == 0) spdlog::warn("nobody can call the server; see `meetpass token add`");
}

}  // namespace meetpass::server
