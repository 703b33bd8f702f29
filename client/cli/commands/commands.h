#pragma once

#include "client/cli/arguments/command.h"

// Each adds one command to the program, and is defined in the file of that name.
namespace meetpass::client {

void AddSolve(Command& program);
void AddStudy(Command& program);
void AddDisplib(Command& program);
void AddImport(Command& program);
void AddBacktest(Command& program);
void AddLoad(Command& program);
void AddReport(Command& program);
// `hold`, `pin` and `lift`, which are reports too.
void AddOverrideReports(Command& program);
void AddOverrides(Command& program);
void AddWhatIf(Command& program);
void AddValidate(Command& program);
void AddExport(Command& program);
void AddPlot(Command& program);
void AddHistory(Command& program);
void AddShow(Command& program);
void AddWatch(Command& program);
void AddDashboard(Command& program);
void AddSimulate(Command& program);
void AddReplay(Command& program);
void AddTerritories(Command& program);
void AddSettings(Command& program);
void AddDelete(Command& program);
void AddBackup(Command& program);
void AddToken(Command& program);
void AddWhoAmI(Command& program);

}  // namespace meetpass::client
