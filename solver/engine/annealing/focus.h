#pragma once

#include <optional>
#include <random>
#include <span>
#include <vector>

#include "solver/engine/annealing/queue_graph.h"

namespace meetpass::engine {

// About `count` trains that belong together: one that costs more than it would alone, and those
// that come closest to it and to each other on some resource. Empty if no train does.
std::vector<TrainId> ChooseTrains(const QueueGraph& graph, int count, std::mt19937& random);

// A train that makes one of these wait; the longer, the likelier.
std::optional<TrainId> ChooseCulprit(const QueueGraph& graph, std::span<const TrainId> trains,
                                     std::mt19937& random);

// What one round of annealing works on.
struct Focus {
  std::vector<OperationId> operations;  // That can move, in the order of time.
  Instant from = 0;
  Instant to = 0;
  // What is at stake in a move, as a Worth: the cost of the mean wait, and of a train's being late.
  double stake = 0;
};

// The trains, during a span of time that holds `share` of their operations.
Focus FocusOn(const QueueGraph& graph, std::span<const TrainId> trains, double share,
              std::mt19937& random);

}  // namespace meetpass::engine
