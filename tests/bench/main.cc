#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <exception>
#include <string_view>
#include <vector>

#include "tests/bench/bench.h"

namespace meetpass::bench {
namespace {

struct Benchmark {
  std::string_view name;
  void (*run)();
};

constexpr auto kBenchmarks = std::to_array<Benchmark>({
    {"cases", Cases},
    {"reference", Reference},
    {"latency", Latency},
    {"memory", ServerMemory},
    {"two", TwoDisturbances},
    {"savings", Savings},
    {"days", Days},
    {"buffer", Buffer},
    {"import", Imports},
    {"history", History},
    // Last, since the peak memory of a child process counts that of its parent.
    {"live-day", LiveDay},
});

int Run(const std::vector<std::string_view>& names) {
  // These have options of their own, so they run only by name, and alone.
  if (!names.empty() && names.front() == "displib") {
    return Displib({names.begin() + 1, names.end()}) ? 0 : 1;
  }
  if (!names.empty() && names.front() == "load")
    return Load({names.begin() + 1, names.end()}) ? 0 : 1;
  for (const std::string_view name : names) {
    if (std::ranges::count(kBenchmarks, name, &Benchmark::name) > 0) continue;
    fmt::print(stderr, "There is no benchmark \"{}\". There are:\n", name);
    for (const Benchmark& benchmark : kBenchmarks) fmt::print(stderr, "  {}\n", benchmark.name);
    fmt::print(stderr, "  displib and load, which run alone\n");
    return 2;
  }
  for (const auto& [name, run] : kBenchmarks) {
    if (!names.empty() && std::ranges::count(names, name) == 0) continue;
    fmt::print("\n## {}\n\n", name);
    run();
  }
  return 0;
}

}  // namespace
}  // namespace meetpass::bench

int main(int argc, char** argv) {
  try {
    return meetpass::bench::Run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    fmt::print(stderr, "meetpass-bench: {}\n", error.what());
    return 1;
  }
}
