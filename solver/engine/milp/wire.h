#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "solver/engine/milp/model.h"

// What passes between a program and its CBC worker: frames of an 8-byte length and that many bytes,
// in the machine's own layout, since both ends come from one build.
namespace meetpass::milp {

inline constexpr int kWorkerDescriptor = 3;

std::string EncodeRequest(const Model& model, const Options& options);
std::string EncodeResult(const Result& result);

// Whether these bytes are a whole frame.
bool IsWhole(std::string_view frame);

// These throw std::runtime_error if the frame is cut short.
std::pair<Model, Options> DecodeRequest(std::string_view frame);
Result DecodeResult(std::string_view frame);

}  // namespace meetpass::milp
