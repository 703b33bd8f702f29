#pragma once

#include <grpcpp/support/status.h>

#include <string_view>

#include "server/territory/refusal.h"

namespace meetpass::server {

// `preface` goes before the reason.
grpc::Status ToStatus(const Refusal& refusal, std::string_view preface = {});

// For a catch block: the status for the exception being handled, which is also logged.
grpc::Status CurrentExceptionStatus(std::string_view rpc);

}  // namespace meetpass::server
