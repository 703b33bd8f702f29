#include "server/access/gate.h"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <utility>

#include "solver/messages/quoting.h"

namespace meetpass::server {
namespace {

using messages::Identity;

std::shared_ptr<const Identity> Anyone() {
  static const auto anyone = [] {
    auto identity = std::make_shared<Identity>();
    *identity->add_grants() = messages::ParseGrant("admin:*");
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
              messages::Quote(proof.certificate_names.front());
  }
  return {Refusal::Code::kUnauthenticated, reason};
}

bool KeepsEveryRight(const Identity& before, const Identity& after) {
  return std::ranges::all_of(before.grants(), [&](const v1::Grant& grant) {
    return messages::RoleIn(after, grant.territory()) >= grant.role();
  });
}

}  // namespace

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
