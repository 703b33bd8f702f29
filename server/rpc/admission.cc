#include "server/rpc/admission.h"

#include <grpc/grpc.h>
#include <grpc/grpc_security.h>

#include <span>
#include <stdexcept>

#include "server/rpc/status.h"

namespace meetpass::server {
namespace {

namespace experimental = grpc::experimental;

constexpr const char* kAuthorization = "authorization";

void AddToken(std::string_view authorization, Proof& proof) {
  if (proof.token) {
    throw Refusal(Refusal::Code::kUnauthenticated, "the call has more than one token");
  }
  const std::string_view token = credentials::BearerToken(authorization);
  if (token.empty()) {
    throw Refusal(Refusal::Code::kUnauthenticated, R"("authorization" must be "Bearer TOKEN")");
  }
  proof.token = credentials::DigestOf(token);
}

// A client is asked for a certificate only where it is also verified.
void AddCertificate(const grpc_auth_context* context, Proof& proof) {
  for (const char* kind : {GRPC_X509_CN_PROPERTY_NAME, GRPC_X509_SAN_PROPERTY_NAME}) {
    grpc_auth_property_iterator names = grpc_auth_context_find_properties_by_name(context, kind);
    while (const grpc_auth_property* name = grpc_auth_property_iterator_next(&names)) {
      proof.certificate_names.emplace_back(name->value, name->value_length);
    }
  }
}

Proof ProofOf(grpc::ServerContextBase& context) {
  Proof proof;
  const auto [first, last] = context.client_metadata().equal_range(kAuthorization);
  for (auto header = first; header != last; ++header) {
    AddToken({header->second.data(), header->second.size()}, proof);
  }
  const std::unique_ptr<grpc_auth_context, decltype(&grpc_auth_context_release)> peer(
      grpc_call_auth_context(context.c_call()), grpc_auth_context_release);
  AddCertificate(peer.get(), proof);
  return proof;
}

std::string_view Text(const grpc_slice& slice) {
  return {reinterpret_cast<const char*>(GRPC_SLICE_START_PTR(slice)), GRPC_SLICE_LENGTH(slice)};
}

// By a path: "/SERVICE/RPC".
const Rule* RuleFor(std::string_view path) {
  const size_t slash = path.find('/', 1);
  if (!path.starts_with('/') || slash == std::string_view::npos) return nullptr;
  return FindRule(path.substr(1, slash - 1), path.substr(slash + 1));
}

grpc::Status Screen(const Gate& gate, const grpc_auth_context* peer,
                    std::span<const grpc_metadata> headers) {
  const Rule* rule = nullptr;
  for (const grpc_metadata& header : headers) {
    if (Text(header.key) == ":path") rule = RuleFor(Text(header.value));
  }
  // Clients of reflection try a newer version first, and fall back on this status.
  if (rule == nullptr) return {grpc::UNIMPLEMENTED, "the server has no such call"};
  if (rule->scope == Scope::kNowhere) return grpc::Status::OK;
  try {
    Proof proof;
    for (const grpc_metadata& header : headers) {
      if (Text(header.key) == kAuthorization) AddToken(Text(header.value), proof);
    }
    AddCertificate(peer, proof);
    const Pass pass = gate.Admit(proof, *rule);
    if (rule->scope == Scope::kEverywhere) pass.Check(std::string(credentials::kAllTerritories));
    return grpc::Status::OK;
  } catch (const std::exception&) {
    return CurrentExceptionStatus(rule->rpc);
  }
}

void OnHeaders(void* gate, grpc_auth_context* peer, const grpc_metadata* headers, size_t count,
               grpc_process_auth_metadata_done_cb done, void* call) {
  const grpc::Status status = Screen(*static_cast<const Gate*>(gate), peer, {headers, count});
  done(call, nullptr, 0, nullptr, 0, static_cast<grpc_status_code>(status.error_code()),
       status.error_message().c_str());
}

grpc_ssl_certificate_config_reload_status OnHandshake(void* files,
                                                      grpc_ssl_server_certificate_config** config) {
  const auto contents = static_cast<TlsFiles*>(files)->TakeNew();
  if (!contents) return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_UNCHANGED;
  const grpc_ssl_pem_key_cert_pair own{contents->own.key.c_str(),
                                       contents->own.certificates.c_str()};
  // gRPC asserts that there are authorities, even where it asks no client for a certificate.
  *config = grpc_ssl_server_certificate_config_create(
      contents->client_ca.empty() ? own.cert_chain : contents->client_ca.c_str(), &own, 1);
  return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_NEW;
}

grpc_server_credentials* NewCoreCredentials(TlsFiles* tls) {
  if (tls == nullptr) return grpc_insecure_server_credentials_create();
  return grpc_ssl_server_credentials_create_with_options(
      grpc_ssl_server_credentials_create_options_using_config_fetcher(
          tls->is_mutual() ? GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY
                           : GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE,
          OnHandshake, tls));
}

// On gRPC's C core. Its C++ classes screen no call without TLS, and change a certificate only by
// polling files that nothing has checked.
class Credentials final : public grpc::ServerCredentials {
 public:
  explicit Credentials(Gate& gate)
      : core_(NewCoreCredentials(gate.tls()), grpc_server_credentials_release) {
    if (!gate.asks_who()) return;
    grpc_server_credentials_set_auth_metadata_processor(core_.get(), {OnHeaders, nullptr, &gate});
    grpc_tracer_set_enabled("all", 0);  // GRPC_TRACE would log headers.
  }

  void SetAuthMetadataProcessor(
      const std::shared_ptr<grpc::AuthMetadataProcessor>& /*processor*/) override {
    throw std::logic_error("the gate screens the calls");
  }

 private:
  int AddPortToServer(const std::string& address, grpc_server* server) override {
    return grpc_server_add_http2_port(server, address.c_str(), core_.get());
  }

  std::unique_ptr<grpc_server_credentials, decltype(&grpc_server_credentials_release)> core_;
};

// Lives as long as its stream.
class Revoker final : public experimental::Interceptor {
 public:
  Revoker(Gate& gate, grpc::ServerContextBase& context, const Rule& rule)
      : gate_(gate), context_(context), rule_(rule) {}

  void Intercept(experimental::InterceptorBatchMethods* batch) override {
    using enum experimental::InterceptionHookPoints;
    if (batch->QueryInterceptionHookPoint(POST_RECV_INITIAL_METADATA)) Follow();
    batch->Proceed();
  }

 private:
  void Follow() {
    grpc_call_ref(context_.c_call());
    const std::shared_ptr<grpc_call> call(context_.c_call(), grpc_call_unref);
    const auto end = [call](const Refusal& reason) {
      const grpc::Status status = ToStatus(reason);
      grpc_call_cancel_with_status(call.get(), static_cast<grpc_status_code>(status.error_code()),
                                   status.error_message().c_str(), nullptr);
    };
    try {
      const Proof proof = ProofOf(context_);
      following_ = gate_.Follow(proof, end);
      gate_.Admit(proof, rule_);  // A reload may have come since the headers were screened.
    } catch (const Refusal& refusal) {
      end(refusal);
    }
  }

  Gate& gate_;
  grpc::ServerContextBase& context_;
  const Rule& rule_;
  std::shared_ptr<void> following_;
};

class Revokers final : public experimental::ServerInterceptorFactoryInterface {
 public:
  explicit Revokers(Gate& gate) : gate_(gate) {}

  experimental::Interceptor* CreateServerInterceptor(experimental::ServerRpcInfo* call) override {
    if (!gate_.asks_who() || call->type() == experimental::ServerRpcInfo::Type::UNARY) {
      return nullptr;
    }
    const Rule* const rule = RuleFor(call->method());
    if (rule == nullptr || rule->scope == Scope::kNowhere) return nullptr;
    return new Revoker(gate_, *call->server_context(), *rule);
  }

 private:
  Gate& gate_;
};

}  // namespace

std::shared_ptr<grpc::ServerCredentials> GuardedCredentials(Gate& gate) {
  return std::make_shared<Credentials>(gate);
}

std::unique_ptr<experimental::ServerInterceptorFactoryInterface> StreamRevoker(Gate& gate) {
  return std::make_unique<Revokers>(gate);
}

Pass Admit(const Gate& gate, grpc::ServerContextBase& context, std::string_view rpc) {
  const Rule* const rule = FindRule(kService, rpc);
  if (rule == nullptr) throw std::logic_error(std::string(rpc) + " has no rule");
  return gate.Admit(gate.asks_who() ? ProofOf(context) : Proof(), *rule);
}

}  // namespace meetpass::server
