import type { Flags } from '../flags.js';
import type { Section } from '../section.js';
import { linalg } from './linalg.js';
import { simulator } from './simulator.js';
import { small } from './small.js';
import { sweep } from './sweep/index.js';
import { large } from './system/large.js';
import { memory } from './system/memory.js';
import { mpi } from './system/mpi.js';
import { planning } from './system/planning.js';
import { reading } from './system/reading.js';
import { regression } from './system/regression.js';
import { scaling } from './system/scaling.js';
import { tasks } from './system/tasks.js';
import { targets } from './targets/index.js';
import { cholesky } from './thesis/cholesky.js';
import { inverse } from './thesis/inverse.js';
import { kernels } from './thesis/kernels.js';
import { strassen } from './thesis/strassen.js';
import { trees } from './thesis/trees.js';

/** `--suite all` runs them in this order. */
export const SUITES: Record<string, (flags: Flags) => Promise<Section[]>> = {
  sweep,
  linalg,
  small,
  targets,
  kernels,
  trees,
  inverse,
  strassen,
  cholesky,
  simulator,
  scaling,
  planning,
  tasks,
  memory,
  reading,
  regression,
  mpi,
  large,
};
