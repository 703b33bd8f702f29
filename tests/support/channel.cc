#include "tests/support/channel.h"

#include <grpcpp/create_channel.h>

#include <stdexcept>

#include "tests/support/eventually.h"

namespace meetpass::test {

std::shared_ptr<grpc::Channel> Connect(const std::string& address,
                                       grpc::ChannelArguments arguments) {
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  auto channel = grpc::CreateCustomChannel(address, grpc::InsecureChannelCredentials(), arguments);
  // A first attempt can fail within gRPC, as client/connection/handshake.cc explains.
  if (!channel->WaitForConnected(std::chrono::system_clock::now() + kPatience)) {
    throw std::runtime_error("no server answers at " + address);
  }
  return channel;
}

}  // namespace meetpass::test
