// Copies a combinational graph into a builder, with registers between its stages.
#pragma once

#include "netlist/graph/builder.hpp"
#include "netlist/pipeline/schedule.hpp"

#include <functional>

namespace flmagen {

/// Makes the rank of registers at the end of a stage.
using RegisterRank = std::function<Word(int stage, const Word& data)>;

/// The block of the registers at the end of a stage, which counts from 0.
Block stage_block(int stage);

/// A rank of registers with no enable, which loads its data in every cycle.
Word registered(Builder& b, const Word& data);

/// Returns the graph's outputs, which are registered unless the schedule has no stages.
std::vector<Word> instantiate(Builder& b, const Graph& graph, const Schedule& schedule,
                              const std::vector<Word>& inputs, const RegisterRank& rank);

/// Returns the pipelined graph, which has the same ports and the schedule's latency.
Graph insert_registers(const Graph& graph, const Schedule& schedule);

} // namespace flmagen
