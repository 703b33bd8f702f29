#pragma once

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "tests/client/cli/client_checks.h"
#include "tests/proto/small_line.h"
#include "tests/support/server_process.h"

namespace meetpass::test {

// A server that holds SmallLine(), and the command line to it.
class ServedLine : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_THAT(Load(SmallLine()), Prints("Loaded valley: 2 trains on 3 segments"));
  }

  Outcome Run(std::vector<std::string> arguments, const std::string& input = "") const {
    arguments.insert(arguments.end(), {"--server", server_.address()});
    return RunClient(arguments, {.input = input});
  }
  Outcome Load(const v1::Timetable& line) const { return Run({"load", "-"}, text::ToJson(line)); }

  ServerProcess server_;
};

}  // namespace meetpass::test
