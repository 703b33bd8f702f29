#pragma once

#include <string>
#include <vector>

#include "client/graph/frame.h"
#include "client/graph/style.h"
#include "client/runs/train_run.h"
#include "meetpass/v1/schedule.pb.h"
#include "solver/rail/situation.h"

// What a graph shows besides its trains. Only what lies in the frame is listed.
namespace meetpass::graph {

// A closure or a speed restriction.
struct Area {
  const style::Pen* pen = nullptr;
  Box box;
  std::string label;
  std::string title;
};

std::vector<Area> FindAreas(const Frame& frame, const rail::Situation& situation);

struct Mark {
  const style::Symbol* symbol = nullptr;
  Point at;
  std::string title;
};

// The disturbances of one train, and the meets that it is held for away from the timetable's.
std::vector<Mark> FindMarks(const Frame& frame, const rail::Situation& situation,
                            const v1::Schedule& schedule, rail::TrainIndex train,
                            const client::TrainRun& run);

}  // namespace meetpass::graph
