#include "server/rpc/endpoint.h"

#include <grpc/support/log.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>
#include <spdlog/spdlog.h>

#include <chrono>
#include <condition_variable>
#include <future>
#include <stdexcept>
#include <thread>

#include "server/rpc/admission.h"
#include "server/rpc/service.h"

namespace meetpass::server {
namespace {

// For last messages to reach their clients. Then health watches and stalled streams are cancelled.
constexpr std::chrono::milliseconds kShutdownGrace{250};
constexpr std::chrono::milliseconds kPulse{400};
constexpr int kMinClientPingIntervalMs = 1000;
constexpr int kKeepaliveMs = 30'000;
constexpr int kKeepaliveTimeoutMs = 20'000;
constexpr int kMostSentBytes = 256 * kMebibyte;
// Each open call for reflection holds one.
constexpr int kMostReflectionThreads = 64;
constexpr const char* kServiceName = "meetpass.v1.ReschedulingService";

void LogForGrpc(gpr_log_func_args* entry) {
  spdlog::log(
      entry->severity == GPR_LOG_SEVERITY_ERROR ? spdlog::level::warn : spdlog::level::debug,
      "gRPC: {}", entry->message);
}

// gRPC checks a message's size only once it has all of it. Past its quota, it cancels calls.
void BoundMemory(grpc::ServerBuilder& builder, const Limits& limits) {
  const std::int64_t message = limits.message_mib * kMebibyte;
  builder.SetMaxReceiveMessageSize(static_cast<int>(message));
  builder.SetMaxSendMessageSize(kMostSentBytes);
  builder.SetResourceQuota(grpc::ResourceQuota()
                               .Resize(512 * kMebibyte + 4 * message)
                               .SetMaxThreads(kMostReflectionThreads));
  // It would inflate a message to any size.
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);
}

// Each of gRPC 1.51's callback threads sleeps for 100 ms whenever it has had nothing to do for a
// second, and a call that comes while all of them sleep waits it out. A health check in process,
// more often than that, keeps one awake. Health and heartbeats go by the same pulse.
void Pulse(const std::stop_token& stop, grpc::Server* server, Registry* registry) {
  grpc::GenericStub stub(server->InProcessChannel({}));
  std::mutex mutex;
  std::condition_variable_any stopped;
  std::unique_lock lock(mutex);
  bool healthy = true;
  while (!stopped.wait_for(lock, stop, kPulse, [&] { return stop.stop_requested(); })) {
    if (healthy != registry->maintenance().healthy()) {
      healthy = !healthy;
      server->GetHealthCheckService()->SetServingStatus(healthy);
    }
    for (const auto& territory : registry->All()) territory->subscribers().Tick(kPulse);

    grpc::ClientContext context;
    const grpc::Slice empty;
    const grpc::ByteBuffer request(&empty, 1);
    grpc::ByteBuffer response;
    const auto answered = std::make_shared<std::promise<void>>();
    stub.UnaryCall(&context, "/grpc.health.v1.Health/Check", {}, &request, &response,
                   [answered](const grpc::Status&) { answered->set_value(); });
    answered->get_future().wait();
  }
}

}  // namespace

class Endpoint::State {
 public:
  State(Registry& registry, Gate& gate, const Address& address)
      : registry_(registry), service_(registry, gate), address_(address) {
    gpr_set_log_function(LogForGrpc);
    grpc::EnableDefaultHealthCheckService(true);
    grpc::reflection::InitProtoReflectionServerBuilderPlugin();

    grpc::ServerBuilder builder;
    builder.AddListeningPort(address.ToString(), GuardedCredentials(gate), &address_.port);
    std::vector<std::unique_ptr<grpc::experimental::ServerInterceptorFactoryInterface>>
        interceptors;
    interceptors.push_back(StreamRevoker(gate));
    builder.experimental().SetInterceptorCreators(std::move(interceptors));
    builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, kKeepaliveMs);
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, kKeepaliveTimeoutMs);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS,
                               kMinClientPingIntervalMs);
    BoundMemory(builder, registry.limits());
    builder.RegisterService(service_.grpc_service());
    server_ = builder.BuildAndStart();
    if (!server_) throw std::runtime_error("cannot listen on " + address.ToString());
    server_->GetHealthCheckService()->SetServingStatus(kServiceName, true);
    pulse_ = std::jthread(Pulse, server_.get(), &registry);
  }

  ~State() {
    pulse_ = {};
    server_->GetHealthCheckService()->Shutdown();
    service_.CloseFeeds();
    registry_.Close();
    server_->Shutdown(std::chrono::system_clock::now() + kShutdownGrace);
  }

  const Address& address() const { return address_; }

 private:
  Registry& registry_;
  Service service_;
  Address address_;
  std::unique_ptr<grpc::Server> server_;
  std::jthread pulse_;
};

Endpoint::Endpoint(Registry& registry, Gate& gate, const Address& address)
    : state_(std::make_unique<State>(registry, gate, address)) {}
Endpoint::~Endpoint() = default;

const Address& Endpoint::address() const { return state_->address(); }

}  // namespace meetpass::server
