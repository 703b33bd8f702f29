#pragma once

#include <grpcpp/support/status.h>

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "server/territory/refusal.h"

namespace meetpass::server {

// `preface` goes before the reason.
grpc::Status ToStatus(const Refusal& refusal, std::string_view preface = {});

// For a catch block: the status for the exception being handled, which is also logged and
// counted.
grpc::Status CurrentExceptionStatus(std::string_view rpc);

// By RPC and the status's name, for the whole process.
using RefusalCounts = std::map<std::pair<std::string, std::string>, std::uint64_t>;
RefusalCounts CountRefusals();

}  // namespace meetpass::server
