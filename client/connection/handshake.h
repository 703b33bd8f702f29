#pragma once

#include <grpcpp/channel.h>
#include <grpcpp/support/channel_arguments.h>

#include <memory>

#include "client/connection/address.h"

namespace meetpass::client {

// A channel that is connected, over TLS if the address's credentials ask for it. Within a few
// seconds, throws ServerError, which says what is missing as far as that can be told.
std::shared_ptr<grpc::Channel> OpenChannel(const Address& address,
                                           const grpc::ChannelArguments& arguments);

}  // namespace meetpass::client
