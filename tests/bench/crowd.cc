#include "tests/bench/crowd.h"

#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format_lite.h>
#include <grpcpp/generic/generic_stub.h>

#include <algorithm>
#include <atomic>
#include <list>
#include <stdexcept>
#include <thread>

#include "tests/server/requests.h"
#include "tests/support/channel.h"
#include "tests/support/eventually.h"

namespace meetpass::bench {
namespace {

using Update = v1::WatchScheduleResponse;
using Wire = google::protobuf::internal::WireFormatLite;

// Just `snapshot`, the revision and the event sequence. The crowd shares its cores with the server,
// which real subscribers do not.
Update Skim(const grpc::Slice& bytes) {
  Update update;
  google::protobuf::io::CodedInputStream in(bytes.begin(), static_cast<int>(bytes.size()));
  int length = 0;
  in.ReadTag();
  in.ReadVarintSizeAsInt(&length);
  const int end = in.CurrentPosition() + length;
  for (std::uint64_t value = 0; in.CurrentPosition() < end;) {
    const std::uint32_t tag = in.ReadTag();
    const int field = Wire::GetTagFieldNumber(tag);
    if (field == v1::Schedule::kRevisionFieldNumber && in.ReadVarint64(&value)) {
      update.mutable_schedule()->set_revision(value);
    } else if (field == v1::Schedule::kEventSequenceFieldNumber && in.ReadVarint64(&value)) {
      update.mutable_schedule()->set_event_sequence(value);
    } else if (!Wire::SkipField(&in, tag)) {
      break;
    }
  }
  update.set_snapshot(Wire::GetTagFieldNumber(in.ReadTag()) == Update::kSnapshotFieldNumber);
  return update;
}

class Subscription {
 public:
  Subscription(const std::string& address, Crowd::Subscriber subscriber,
               grpc::CompletionQueue& queue)
      : subscriber_(std::move(subscriber)) {
    grpc::ChannelArguments arguments;
    // Or its window would grow, and the server never notice the stall.
    if (subscriber_.stalls) arguments.SetInt(GRPC_ARG_HTTP2_BDP_PROBE, 0);
    grpc::GenericStub stub(test::Connect(address, arguments));
    call_ = stub.PrepareCall(&context_, "/meetpass.v1.ReschedulingService/WatchSchedule", &queue);
    call_->StartCall(this);
  }

  // One operation has ended. False if that was the last.
  bool Proceed(bool ok) {
    if (!ok) {
      if (!cancelled_) subscriber_.fault = "its stream ended";
      return false;
    }
    if (++operations_ == 1) {
      v1::WatchScheduleRequest request;
      request.set_territory(subscriber_.territory);
      const grpc::Slice bytes(request.SerializeAsString());
      call_->WriteLast(grpc::ByteBuffer(&bytes, 1), {}, this);
      return true;
    }
    const bool first = operations_ == 3;
    if (operations_ > 2) Take();
    if (!first || !subscriber_.stalls) Read();
    return true;
  }

  void Read() { call_->Read(&buffer_, this); }
  void Cancel() {
    cancelled_ = true;
    context_.TryCancel();
  }

  Crowd::Subscriber& subscriber() { return subscriber_; }
  std::uint64_t revision() const { return revision_; }

 private:
  void Take() {
    const auto now = std::chrono::steady_clock::now();
    grpc::Slice bytes;
    if (!buffer_.DumpToSingleSlice(&bytes).ok()) subscriber_.fault = "a message was unreadable";
    Update update = Skim(bytes);
    const std::uint64_t revision = update.schedule().revision();
    if (revision <= revision_) subscriber_.fault = "its revisions did not rise";
    if (update.snapshot() && revision_ > 0) ++day_;
    subscriber_.arrivals.push_back(
        {now, day_, static_cast<std::uint32_t>(update.schedule().event_sequence())});
    if (subscriber_.merges && update.ParseFromArray(bytes.begin(), bytes.size())) {
      test::Merge(update, subscriber_.schedule);
    }
    revision_ = revision;
  }

  Crowd::Subscriber subscriber_;
  grpc::ClientContext context_;
  std::unique_ptr<grpc::GenericClientAsyncReaderWriter> call_;
  grpc::ByteBuffer buffer_;
  std::int64_t operations_ = 0;
  std::uint32_t day_ = 0;
  std::atomic<std::uint64_t> revision_ = 0;
  std::atomic<bool> cancelled_ = false;
};

}  // namespace

class Crowd::State {
 public:
  ~State() { End(); }

  void Serve() {
    void* tag = nullptr;
    for (bool ok = false; queue.Next(&tag, &ok);) {
      if (!static_cast<Subscription*>(tag)->Proceed(ok)) ++ended;
    }
  }

  void Unstall() {
    if (std::exchange(unstalled, true)) return;
    for (Subscription& one : subscriptions) {
      if (one.subscriber().stalls && one.revision() > 0) one.Read();
    }
  }

  void End() {
    if (!thread.joinable()) return;
    Unstall();
    for (Subscription& one : subscriptions) one.Cancel();
    static_cast<void>(test::Eventually([&] { return ended == subscriptions.size(); }));
    queue.Shutdown();
    thread.join();
  }

  grpc::CompletionQueue queue;
  std::list<Subscription> subscriptions;
  std::atomic<size_t> ended = 0;
  bool unstalled = false;
  std::thread thread{[this] { Serve(); }};
};

Crowd::Crowd(const std::string& address, std::vector<Subscriber> subscribers)
    : state_(std::make_unique<State>()) {
  for (Subscriber& subscriber : subscribers) {
    state_->subscriptions.emplace_back(address, std::move(subscriber), state_->queue);
  }
  if (!test::Eventually([&] {
        return std::ranges::count(state_->subscriptions, 0, &Subscription::revision) == 0;
      })) {
    throw std::runtime_error("a subscriber got no first message");
  }
}

Crowd::~Crowd() = default;

void Crowd::Unstall() { state_->Unstall(); }

bool Crowd::Await(const std::string& territory, std::uint64_t revision) {
  return test::Eventually([&] {
    return std::ranges::all_of(state_->subscriptions, [&](Subscription& one) {
      return one.subscriber().territory != territory || one.revision() >= revision;
    });
  });
}

std::vector<Crowd::Subscriber> Crowd::Disband() {
  state_->End();
  std::vector<Subscriber> subscribers;
  for (Subscription& one : state_->subscriptions)
    subscribers.push_back(std::move(one.subscriber()));
  return subscribers;
}

}  // namespace meetpass::bench
