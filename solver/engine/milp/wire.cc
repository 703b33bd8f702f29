#include "solver/engine/milp/wire.h"

#include <cstdint>
#include <cstring>
#include <stdexcept>

namespace meetpass::milp {
namespace {

using Length = std::uint64_t;

class Writer {
 public:
  template <typename T>
  void Put(const T& value) {
    Append(&value, sizeof value);
  }
  template <typename T>
  void Put(const std::vector<T>& values) {
    Put(Length{values.size()});
    Append(values.data(), values.size() * sizeof(T));
  }

  std::string Finish() {
    const Length length = bytes_.size() - sizeof(Length);
    std::memcpy(bytes_.data(), &length, sizeof length);
    return std::move(bytes_);
  }

 private:
  void Append(const void* data, size_t size) {
    if (size > 0) bytes_.append(static_cast<const char*>(data), size);
  }

  std::string bytes_ = std::string(sizeof(Length), '\0');
};

class Reader {
 public:
  explicit Reader(std::string_view frame) : rest_(frame) { GetLength(1); }

  template <typename T>
  void Get(T& value) {
    Take(&value, sizeof value);
  }
  template <typename T>
  void Get(std::vector<T>& values) {
    values.resize(GetLength(sizeof(T)));
    Take(values.data(), values.size() * sizeof(T));
  }
  // A count of things of this size, which must all be in the frame.
  size_t GetLength(size_t each) {
    Length length = 0;
    Get(length);
    Expect(length <= rest_.size() / each);
    return length;
  }

 private:
  static void Expect(bool enough) {
    if (!enough) throw std::runtime_error("a message to or from the CBC worker is cut short");
  }
  void Take(void* data, size_t size) {
    Expect(size <= rest_.size());
    if (size > 0) std::memcpy(data, rest_.data(), size);
    rest_.remove_prefix(size);
  }

  std::string_view rest_;
};

}  // namespace

std::string EncodeRequest(const Model& model, const Options& options) {
  Writer writer;
  writer.Put(options);
  writer.Put(model.columns);
  writer.Put(model.rows);
  writer.Put(model.terms);
  return writer.Finish();
}

std::pair<Model, Options> DecodeRequest(std::string_view frame) {
  Reader reader(frame);
  Model model;
  Options options;
  reader.Get(options);
  reader.Get(model.columns);
  reader.Get(model.rows);
  reader.Get(model.terms);
  return {std::move(model), options};
}

std::string EncodeResult(const Result& result) {
  Writer writer;
  writer.Put(result.complete);
  writer.Put(result.bound);
  writer.Put(Length{result.solutions.size()});
  for (const auto& solution : result.solutions) writer.Put(solution);
  return writer.Finish();
}

Result DecodeResult(std::string_view frame) {
  Reader reader(frame);
  Result result;
  reader.Get(result.complete);
  reader.Get(result.bound);
  result.solutions.resize(reader.GetLength(sizeof(Length)));
  for (auto& solution : result.solutions) reader.Get(solution);
  return result;
}

bool IsWhole(std::string_view frame) {
  Length length = 0;
  if (frame.size() < sizeof length) return false;
  std::memcpy(&length, frame.data(), sizeof length);
  return frame.size() - sizeof length >= length;
}

}  // namespace meetpass::milp
