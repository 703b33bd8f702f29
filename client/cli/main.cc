#include <exception>

#include "client/cli/arguments/command.h"
#include "client/cli/commands/commands.h"
#include "client/connection/server_error.h"
#include "client/reports/terminal.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

constexpr int kFailure = 1;
constexpr int kBadInput = 2;

int Run(int argc, const char* const* argv) {
  try {
    Program program("meetpass", MEETPASS_VERSION,
                    "Meetpass decides where trains meet and pass when one is late.");
    Command root = program.root();
    for (const auto add :
         {AddSolve,     AddStudy,           AddDisplib,   AddImport, AddBacktest,    AddLoad,
          AddReport,    AddOverrideReports, AddOverrides, AddWhatIf, AddShow,        AddWatch,
          AddDashboard, AddHistory,         AddSimulate,  AddReplay, AddTerritories, AddSettings,
          AddDelete,    AddBackup,          AddValidate,  AddExport, AddPlot,        AddToken,
          AddWhoAmI}) {
      add(root);
    }
    root.Examples({
        "meetpass solve examples/fse-line-1.json --events examples/fse-line-1-events.jsonl",
        "meetpass load examples/fse-line-1.json",
        "meetpass report delay 110 b11 30m",
        "meetpass what-if pin meet 110 109 Conversano",
        "meetpass report delay --help",
    });
    program.Run(argc, argv);
    return 0;
  } catch (const rail::InputError& error) {
    PrintError(error.what());
    return kBadInput;
  } catch (const ServerError& error) {
    PrintError(error.what());
    return error.is_refusal() ? kBadInput : kFailure;
  } catch (const std::exception& error) {
    PrintError(error.what());
    return kFailure;
  }
}

}  // namespace
}  // namespace meetpass::client

int main(int argc, char** argv) { return meetpass::client::Run(argc, argv); }
