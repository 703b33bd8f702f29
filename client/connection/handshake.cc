#include "client/connection/handshake.h"

#include <absl/strings/match.h>
#include <fmt/format.h>
#include <grpc/support/log.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <atomic>
#include <chrono>

#include "client/connection/server_error.h"
#include "meetpass/v1/service.grpc.pb.h"

namespace meetpass::client {
namespace {

using absl::StrContains;

constexpr std::chrono::seconds kConnectTime(4);
// gRPC 1.51 can give up on a sound connection: it reads connect's errno too late (grpc#35064), by
// when Abseil may have failed to open a file in /sys. Abseil looks there twice in a process.
constexpr int kAttempts = 3;

// gRPC says only in its log why a handshake failed. The log is not shown: it may hold headers.
std::atomic<int> untrusted_certificates = 0;

void ReadLog(gpr_log_func_args* entry) {
  if (StrContains(entry->message, "certificate verify failed")) ++untrusted_certificates;
}

std::shared_ptr<grpc::ChannelCredentials> ToGrpc(const Credentials& credentials) {
  if (!credentials.tls) return grpc::InsecureChannelCredentials();
  return grpc::SslCredentials({.pem_root_certs = credentials.authorities,
                               .pem_private_key = credentials.own.key,
                               .pem_cert_chain = credentials.own.certificates});
}

grpc_connectivity_state Settle(grpc::Channel& channel,
                               std::chrono::system_clock::time_point deadline) {
  while (true) {
    const grpc_connectivity_state state = channel.GetState(/*try_to_connect=*/true);
    if (state == GRPC_CHANNEL_READY || state == GRPC_CHANNEL_TRANSIENT_FAILURE ||
        !channel.WaitForStateChange(state, deadline)) {
      return state;
    }
  }
}

// Only a call is told why its channel failed.
std::string LastError(const std::shared_ptr<grpc::Channel>& channel) {
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + kConnectTime);
  v1::GetIdentityResponse response;
  return v1::ReschedulingService::NewStub(channel)
      ->GetIdentity(&context, {}, &response)
      .error_message();
}

// What follows "the server at ADDRESS"; empty if nothing shows that one is there.
std::string Diagnose(const Credentials& credentials, const std::string& error, bool untrusted) {
  if (untrusted) {
    return fmt::format("has a certificate that has expired, or that {}",
                       credentials.authorities.empty()
                           ? "none of the system's authorities issued; name its own with --ca FILE"
                           : "the authority in --ca did not issue");
  }
  if (StrContains(error, "Peer name")) {
    return "has a certificate for another name; give --server a name that is in it";
  }
  if (StrContains(error, "Ssl handshake failed") || StrContains(error, "Handshake read failed")) {
    return "does not answer in TLS; if it has none, leave out --tls, --ca and --cert";
  }
  const bool hung_up = StrContains(error, "Socket closed") || StrContains(error, "reset by peer") ||
                       StrContains(error, "Broken pipe") || StrContains(error, "Unwrap failed");
  if (!hung_up) return "";
  if (!credentials.tls) return "hung up; if it uses TLS, give --ca FILE or --tls";
  return credentials.own.key.empty()
             ? "hung up; if it asks for a client certificate, give --cert FILE and --key FILE"
             : "hung up; did the authority in its --client-ca issue the certificate in --cert?";
}

}  // namespace

std::shared_ptr<grpc::Channel> OpenChannel(const Address& address,
                                           const grpc::ChannelArguments& arguments) {
  gpr_set_log_function(ReadLog);
  const int untrusted_before = untrusted_certificates;
  const auto deadline = std::chrono::system_clock::now() + kConnectTime;
  std::string cause;
  for (int attempt = 0; attempt < kAttempts && cause.empty(); ++attempt) {
    auto channel =
        grpc::CreateCustomChannel(address.text(), ToGrpc(address.credentials()), arguments);
    const grpc_connectivity_state state = Settle(*channel, deadline);
    if (state == GRPC_CHANNEL_READY) return channel;

    const bool failed = state == GRPC_CHANNEL_TRANSIENT_FAILURE;
    cause = Diagnose(address.credentials(), failed ? LastError(channel) : "",
                     untrusted_certificates != untrusted_before);
    if (!failed) break;  // The time is up.
  }
  throw ServerError(
      ServerError::Kind::kUnreachable,
      cause.empty()
          ? fmt::format(
                "no server answers at {}; start meetpass-server, or name another with --server",
                address.text())
          : fmt::format("the server at {} {}", address.text(), cause));
}

}  // namespace meetpass::client
