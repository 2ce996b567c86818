import { show, TilewiseError } from './error.js';

export interface TaskJson {
  /** 7 and "7" are the same id. */
  id: string | number;
  weight: number;
  kernel?: string;
  label?: string;
  /** The ids of the tasks that must end before this one starts. */
  after?: (string | number)[];
}

export interface GraphJson {
  version: 1;
  tasks: TaskJson[];
}

type Rules = Record<string, [wanted: string, accepts: (value: unknown) => boolean]>;

const isId = (value: unknown): boolean => typeof value === 'string' || Number.isFinite(value);

const GRAPH: Rules = {
  version: ['1', (value) => value === 1],
  tasks: ['an array', Array.isArray],
};

const TASK: Rules = {
  id: ['a string or a number', isId],
  weight: ['a finite number, 0 or more', (value) => Number.isFinite(value) && (value as number) >= 0],
  kernel: ['a name', (value) => value === undefined || (typeof value === 'string' && value !== '')],
  label: ['a string', (value) => value === undefined || typeof value === 'string'],
  after: ['an array of ids', (value) => value === undefined || (Array.isArray(value) && value.every(isId))],
};

/** The tasks of a parsed JSON graph, once each field has been checked. */
export function jsonTasks(value: unknown): TaskJson[] {
  checkFields(value, GRAPH, 'The graph');
  const { tasks } = value as GraphJson;
  for (const [k, task] of tasks.entries()) {
    checkFields(task, TASK, isId(task?.id) ? `Task ${show(task.id)}` : `Entry ${k + 1} of tasks`);
  }
  return tasks;
}

function checkFields(value: unknown, rules: Rules, owner: string): void {
  const refuse = (problem: string): never => {
    throw new TilewiseError('FORMAT', `${owner} ${problem}.`);
  };
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    refuse(`must be an object; received ${show(value)}`);
  }
  const fields = value as Record<string, unknown>;
  for (const [key, [wanted, accepts]] of Object.entries(rules)) {
    if (!accepts(fields[key])) refuse(`needs "${key}" to be ${wanted}; received ${show(fields[key])}`);
  }
  // A misspelt "after" would lose edges silently.
  const unknown = Object.keys(fields).find((key) => !Object.hasOwn(rules, key));
  if (unknown !== undefined)
    refuse(`has the key ${show(unknown)}; the keys are ${Object.keys(rules).join(', ')}`);
}
