// Open MPI binds each rank to one core by default, if there are only one or two. A rank's threads inherit that.
// Only Linux shows a binding in files, and on macOS Open MPI binds nothing.
import { readFileSync } from 'node:fs';

/** Open MPI's launchers, and their daemons on other nodes. */
const LAUNCHER = /^(mpirun|mpiexec|orterun|orted|prterun|prted)/;

function readText(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** The bits set in a mask such as `ff,00000003`. */
const countBits = (mask: string): number =>
  (mask.match(/[\da-f]/g) ?? [])
    .map((digit) => Number.parseInt(digit, 16).toString(2))
    .join('')
    .replaceAll('0', '').length;

/** Says so if this rank is held to one core, and its even share of the launcher's processors is more. */
export function bindingWarning(
  { OMPI_COMM_WORLD_LOCAL_SIZE }: NodeJS.ProcessEnv,
  read: (path: string) => string = readText,
): string | undefined {
  if (!OMPI_COMM_WORLD_LOCAL_SIZE) return undefined;
  const field = (pid: string, name: string): string =>
    new RegExp(`^${name}:\\s*(.*)$`, 'm').exec(read(`/proc/${pid}/status`))?.[1] ?? '';
  // The machine's count would not do: Slurm or a container may have given the job only a few of its cores.
  let launcher = field('self', 'PPid');
  while (launcher && !LAUNCHER.test(field(launcher, 'Name'))) launcher = field(launcher, 'PPid');
  const share = Math.floor(countBits(field(launcher, 'Cpus_allowed')) / Number(OMPI_COMM_WORLD_LOCAL_SIZE));
  const own = countBits(field('self', 'Cpus_allowed'));
  const perCore = countBits(read('/sys/devices/system/cpu/cpu0/topology/thread_siblings')) || 1;
  if (own > perCore || own >= share) return undefined;
  return `Open MPI bound each rank to one core, though each could run ${share} threads. Add --bind-to none to mpirun.`;
}
