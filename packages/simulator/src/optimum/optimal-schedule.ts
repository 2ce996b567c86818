import type { Graph } from '@tilewise/dag';
import { type WeightOptions, weightsOf } from '../inputs.js';
import { leastSpan } from './ends.js';
import { firstSchedule, improve } from './improve.js';
import { commonUnit, Incumbent } from './incumbent.js';
import { deadlineOf, pace, type Steps } from './pace.js';
import { endsOf, problemOf } from './problem.js';
import type { Optimum, OptimumOptions } from './result.js';

/** The shortest schedule of one graph, or the best that the time limit allows. */
export async function optimalSchedule(
  graph: Graph,
  options: OptimumOptions & WeightOptions,
): Promise<Optimum> {
  const deadline = deadlineOf(options);
  const problem = problemOf(graph, weightsOf(graph, options.weights), options.processors);
  const unit = commonUnit(problem.weight, problem.processors);
  const incumbent = new Incumbent({ graph, schedule: firstSchedule(problem) }, unit);
  incumbent.lowerBound = leastSpan(endsOf(problem), problem.processors, unit, incumbent.makespan);

  function* search(): Steps {
    let effort = 1;
    while (!(yield* improve(problem, { graph }, incumbent, effort))) effort *= 2;
    incumbent.lowerBound = incumbent.makespan;
  }
  await pace(search(), incumbent, deadline, options.signal);
  return incumbent.result(options.processors);
}
