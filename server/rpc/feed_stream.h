#pragma once

#include <grpcpp/support/server_callback.h>

#include <memory>
#include <mutex>
#include <unordered_set>
#include <utility>

#include "meetpass/v1/service.pb.h"
#include "server/rpc/admission.h"
#include "server/rpc/capacity.h"
#include "server/rpc/status.h"
#include "server/territory/registry.h"

namespace meetpass::server {

class FeedStream;

// Owns the FeedEvents calls that are open, so that shutdown can end them. Thread-safe.
class Feeds {
 public:
  Feeds(Registry& registry, const Gate& gate) : registry_(registry), gate_(gate) {}

  FeedStream* Start(grpc::ServerContextBase& context, Capacity& capacity);
  // Ends each call once it has answered the event in hand, and every later call at once.
  void Close();

 private:
  friend class FeedStream;

  Registry& registry_;
  const Gate& gate_;
  std::mutex mutex_;
  std::unordered_set<std::shared_ptr<FeedStream>> open_;
  bool closed_ = false;
};

// One FeedEvents call: read an event, report it, write the answer, and only then read the next.
class FeedStream final : public grpc::ServerBidiReactor<grpc::ByteBuffer, grpc::ByteBuffer>,
                         public std::enable_shared_from_this<FeedStream> {
 public:
  FeedStream(Feeds& feeds, grpc::ServerContextBase& context) : feeds_(feeds), context_(context) {}

  void Start(Capacity& capacity) {
    try {
      ticket_ = capacity.Admit("FeedEvents");
    } catch (const std::exception&) {
      const std::lock_guard lock(mutex_);
      return FinishOnce(CurrentExceptionStatus("FeedEvents"));
    }
    ReadNext();
  }

  void ReadNext() {
    const std::lock_guard lock(mutex_);
    answering_ = false;
    bytes_.Clear();
    if (closing_) {
      FinishOnce(ToStatus(Refusal::ShuttingDown()));
    } else {
      StartRead(&bytes_);
    }
  }

  void Close() {
    const std::lock_guard lock(mutex_);
    closing_ = true;
    if (!answering_) FinishOnce(ToStatus(Refusal::ShuttingDown()));
  }

 private:
  void OnReadDone(bool ok) override {
    {
      const std::lock_guard lock(mutex_);
      if (!ok) FinishOnce(grpc::Status::OK);
      if (finished_) return;
      answering_ = true;
    }
    response_.Clear();
    try {
      ParseSmallRequest(bytes_, request_);
      response_.set_event_id(request_.event().id());
      const Pass pass = Admit(feeds_.gate_, context_, "FeedEvents");
      const auto territory = pass.Find(feeds_.registry_, request_.territory());
      territory->Post([this, territory, pass] { Report(*territory, pass.SenderIn(*territory)); },
                      IsOverride(request_.event()));
    } catch (const std::exception&) {
      Refuse();
    }
  }

  void Report(Territory& territory, const Sender& sender) {
    try {
      const auto [receipt, coverage] =
          territory.Report(request_.event(), sender, DayMeant::By(request_));
      response_.set_day(coverage.day);
      response_.set_event_id(receipt.id);
      response_.set_sequence(receipt.sequence);
      response_.set_duplicate(receipt.duplicate);
      Answer();
    } catch (const std::exception&) {
      Refuse();
    }
  }

  void Refuse() {
    response_.set_refusal(CurrentExceptionStatus("FeedEvents").error_message());
    Answer();
  }

  void Answer() {
    request_ = {};  // Or the memory of its largest event would stay with the stream.
    bytes_ = ToBytes(response_);
    StartWrite(&bytes_);
  }

  void OnWriteDone(bool ok) override {
    if (ok) return ReadNext();
    const std::lock_guard lock(mutex_);
    FinishOnce(grpc::Status::CANCELLED);
  }

  void OnDone() override {
    const auto self = shared_from_this();
    const std::lock_guard lock(feeds_.mutex_);
    feeds_.open_.erase(self);
  }

  void FinishOnce(const grpc::Status& status) {
    if (!std::exchange(finished_, true)) Finish(status);
  }

  Feeds& feeds_;
  grpc::ServerContextBase& context_;
  Capacity::Ticket ticket_;
  grpc::ByteBuffer bytes_;
  v1::FeedEventsRequest request_;
  v1::FeedEventsResponse response_;

  std::mutex mutex_;
  bool answering_ = false;  // From reading an event until its answer is written.
  bool closing_ = false;
  bool finished_ = false;
};

inline FeedStream* Feeds::Start(grpc::ServerContextBase& context, Capacity& capacity) {
  const auto stream = std::make_shared<FeedStream>(*this, context);
  std::unique_lock lock(mutex_);
  open_.insert(stream);
  const bool closed = closed_;
  lock.unlock();
  if (closed) stream->Close();
  stream->Start(capacity);
  return stream.get();
}

inline void Feeds::Close() {
  std::unique_lock lock(mutex_);
  closed_ = true;
  const auto open = open_;
  lock.unlock();
  for (const auto& stream : open) stream->Close();
}

}  // namespace meetpass::server
