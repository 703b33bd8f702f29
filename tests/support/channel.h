#pragma once

#include <grpcpp/channel.h>
#include <grpcpp/support/channel_arguments.h>

#include <memory>
#include <string>

namespace meetpass::test {

// A channel in clear, on a connection of its own that has been made. Throws if none can be.
// client::OpenChannel would take gRPC's log away from a server in the same process.
std::shared_ptr<grpc::Channel> Connect(const std::string& address,
                                       grpc::ChannelArguments arguments = {});

}  // namespace meetpass::test
