#include "client/cli/interrupt.h"

#include <semaphore.h>

#include <cerrno>

namespace meetpass::client {
namespace {

// Requesting a stop runs callbacks, which a signal handler may not do. It wakes a thread instead.
sem_t wake_listener;

void OnSignal(int /*signal*/) { sem_post(&wake_listener); }

}  // namespace

Interrupt::Interrupt(const std::vector<int>& signals) {
  sem_init(&wake_listener, 0, 0);
  listener_ = std::thread([this] {
    while (sem_wait(&wake_listener) != 0 && errno == EINTR) {
    }
    source_.request_stop();
  });
  struct sigaction action = {};
  action.sa_handler = OnSignal;
  action.sa_flags = SA_RESTART;
  for (const int signal : signals) sigaction(signal, &action, &previous_[signal]);
}

Interrupt::~Interrupt() {
  for (const auto& [signal, action] : previous_) sigaction(signal, &action, nullptr);
  sem_post(&wake_listener);
  listener_.join();
  sem_destroy(&wake_listener);
}

}  // namespace meetpass::client
