// Debian's gRPC and Abseil are built without ThreadSanitizer, which therefore misses the order that
// their locks and queues put things in. These functions stand in front of theirs, and tell it.

#include <absl/synchronization/mutex.h>
#include <dlfcn.h>
#include <grpc/grpc.h>
#include <grpcpp/support/server_callback.h>

#include <cstdlib>

extern "C" void Acquire(void* address) asm("__tsan_acquire");
extern "C" void Publish(void* address) asm("__tsan_release");

namespace {

// The library's function of the same name as the caller.
template <typename Function>
[[gnu::noinline]] Function* Original() {
  Dl_info caller{};
  if (dladdr(__builtin_return_address(0), &caller) == 0 || !caller.dli_sname) std::abort();
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, caller.dli_sname));
}

using grpc::internal::ServerCallbackCall;
using grpc::internal::ServerReactor;

// Takes a reactor's place for its OnCancel, after which the library lets go of the call unseen.
class Cancellation final : public ServerReactor {
 public:
  Cancellation(ServerReactor* reactor, void* holds) : reactor_(reactor), holds_(holds) {}

  bool InternalInlineable() override { return reactor_->InternalInlineable(); }
  void OnDone() override { std::abort(); }
  void OnCancel() override {
    reactor_->OnCancel();
    Publish(holds_);
    delete this;
  }

 private:
  ServerReactor* reactor_;
  void* holds_;
};

}  // namespace

void absl::Mutex::Lock() {
  static auto* const original = Original<void(Mutex*)>();
  original(this);
  Acquire(this);
}

void absl::Mutex::Unlock() {
  static auto* const original = Original<void(Mutex*)>();
  Publish(this);
  original(this);
}

void absl::ReleasableMutexLock::Release() {
  mu_->Unlock();
  mu_ = nullptr;
}

void absl::CondVar::Wait(Mutex* mu) {
  static auto* const original = Original<void(CondVar*, Mutex*)>();
  Publish(mu);
  original(this, mu);
  Acquire(mu);
}

// What precedes the start of an operation precedes its completion.
grpc_call_error grpc_call_start_batch(grpc_call* call, const grpc_op* ops, size_t nops, void* tag,
                                      void* reserved) {
  static auto* const original = Original<decltype(grpc_call_start_batch)>();
  Publish(tag);
  return original(call, ops, nops, tag, reserved);
}

grpc_event grpc_completion_queue_next(grpc_completion_queue* cq, gpr_timespec deadline,
                                      void* reserved) {
  static auto* const original = Original<decltype(grpc_completion_queue_next)>();
  const grpc_event event = original(cq, deadline, reserved);
  if (event.type == GRPC_OP_COMPLETE) Acquire(event.tag);
  return event;
}

void ServerCallbackCall::CallOnCancel(ServerReactor* reactor) {
  static auto* const original = Original<void(ServerCallbackCall*, ServerReactor*)>();
  original(this, new Cancellation(reactor, &callbacks_outstanding_));
}

// The call's last hold has gone.
void ServerCallbackCall::ScheduleOnDone(bool inline_ondone) {
  static auto* const original = Original<void(ServerCallbackCall*, bool)>();
  Acquire(&callbacks_outstanding_);
  original(this, inline_ondone);
}
