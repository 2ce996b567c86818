// The system's MPI, through koffi. MPICH and its relatives have handles that are fixed integers; those of
// Open MPI are the addresses of its global objects.
import { TilewiseError } from '@tilewise/tiles';
import koffi from 'koffi';
import { checkDescriptor, checkSize, libraryNames } from './launcher.js';

export interface Mpi {
  rank: number;
  size: number;
  /** Starts a transfer. The array must stay alive until `finished` has named it. */
  post(direction: 'send' | 'receive', data: Float64Array, peer: number, tag: number, id: number): void;
  /** Starts a barrier, which `finished` names once every rank has started it. */
  postBarrier(id: number): void;
  /** The ids of the transfers and barriers that have ended since the last call. */
  finished(): number[];
  pending(): number;
  /** Replaces the array, on every rank, by the very same sum over the ranks. */
  sum(data: Float64Array): void;
  broadcast(data: Float64Array | Uint8Array, root: number): void;
  finalize(): void;
}

const INSTALL =
  'Install MPICH or Open MPI (on Debian or Ubuntu, apt-get install mpich), or name its library in TILEWISE_MPI_LIBRARY.';

/** Counts are 32-bit, and a reduction takes a second copy of what it is given. */
const CHUNK = 2 ** 20;

const EAGER_TRIES = 200;
const NAP_MILLISECONDS = 0.02;

function open(): ReturnType<typeof koffi.load> {
  const named = process.env.TILEWISE_MPI_LIBRARY;
  // As it loads, UCX would patch the allocator under Node's running threads, and take over V8's fault handler.
  process.env.UCX_MEM_EVENTS ??= 'no';
  process.env.UCX_ERROR_SIGNALS ??= '';
  let cause: unknown;
  for (const name of named ? [named] : libraryNames(process.env)) {
    try {
      // Open MPI's plug-ins look for its symbols in the global table.
      return koffi.load(name, { global: true });
    } catch (error) {
      cause ??= error;
    }
  }
  throw new TilewiseError(
    'OPTION',
    `${named ? `The MPI library ${named} did not load` : 'No MPI library was found'}. ${INSTALL}`,
    { cause },
  );
}

export function startMpi(): Mpi {
  checkDescriptor(process.env);
  const library = open();
  const banner = Buffer.alloc(2 ** 14);
  library.func('int MPI_Get_library_version(void *, void *)')(banner, new Int32Array(1));
  const pointers = banner.includes('Open MPI');
  const constant = (integer: number, symbol: string): number | bigint =>
    pointers ? koffi.address(library.symbol(symbol)) : integer;
  const world = constant(0x44000000, 'ompi_mpi_comm_world');
  const byte = constant(0x4c00010d, 'ompi_mpi_byte');
  const double = constant(0x4c00080b, 'ompi_mpi_double');
  const plus = constant(0x58000003, 'ompi_mpi_op_sum');
  const noStatuses = pointers ? 0 : 1;

  /** H stands for a handle. MPI's default error handler ends the job, so a status here is a last resort. */
  function bind(name: string, parameters: string): (...args: unknown[]) => void {
    const call = library.func(
      `int MPI_${name}(${parameters.replaceAll('H', pointers ? 'uintptr_t' : 'int')})`,
    );
    return (...args) => {
      const status = call(...args);
      if (status !== 0) throw new TilewiseError('WORKER_FAILED', `MPI_${name} failed with code ${status}.`);
    };
  }
  const ask = (name: string): number => {
    const answer = new Int32Array(1);
    bind(name, 'H, void *')(world, answer);
    return answer[0];
  };
  const transfer = 'void *, int, H, int, int, H, void *';
  const begin = { send: bind('Isend', transfer), receive: bind('Irecv', transfer) };
  const testSome = bind('Testsome', 'int, void *, void *, void *, uintptr_t');
  const reduce = bind('Ireduce', 'void *, void *, int, H, H, int, H, void *');
  const test = bind('Test', 'void *, void *, uintptr_t');
  const bcast = bind('Ibcast', 'void *, int, H, int, H, void *');
  const barrier = bind('Ibarrier', 'H, void *');

  // 1 is MPI_THREAD_FUNNELED: there are other threads, but only this one calls MPI.
  bind('Init_thread', 'void *, void *, int, void *')(null, null, 1, new Int32Array(1));
  const [rank, size] = [ask('Comm_rank'), ask('Comm_size')];
  checkSize(process.env, size);

  const width = pointers ? 8 : 4;
  let requests = new Uint8Array(256 * width);
  let indices = new Int32Array(256);
  const count = new Int32Array(1);
  const active: { id: number; data?: Float64Array }[] = [];
  const collective = new Uint8Array(8);
  const nap = new Int32Array(new SharedArrayBuffer(4));

  /** A blocking collective would spin, and take the core from whichever rank it is waiting for. */
  function wait(): void {
    for (let tries = 0; ; tries++) {
      test(collective, count, noStatuses);
      if (count[0] !== 0) return;
      if (tries > EAGER_TRIES) Atomics.wait(nap, 0, 0, NAP_MILLISECONDS);
    }
  }

  const broadcast: Mpi['broadcast'] = (data, root) => {
    bcast(data, data.byteLength, byte, root, world, collective);
    wait();
  };

  /** Where MPI is to put the handle of the next request. */
  function nextRequest(): Uint8Array {
    if (active.length === indices.length) {
      const longer = new Uint8Array(2 * requests.length);
      longer.set(requests);
      [requests, indices] = [longer, new Int32Array(2 * indices.length)];
    }
    return requests.subarray(active.length * width);
  }

  return {
    rank,
    size,
    post(direction, data, peer, tag, id) {
      begin[direction](data, data.length, double, peer, tag, world, nextRequest());
      active.push({ id, data });
    },
    postBarrier(id) {
      barrier(world, nextRequest());
      active.push({ id });
    },
    finished() {
      if (active.length === 0) return [];
      testSome(active.length, requests, count, indices, noStatuses);
      // From the end, so that the last request can fill each gap.
      return Array.from(indices.subarray(0, Math.max(0, count[0])).sort().reverse(), (index) => {
        const { id } = active[index];
        const last = active.length - 1;
        requests.copyWithin(index * width, last * width, (last + 1) * width);
        active[index] = active[last];
        active.pop();
        return id;
      });
    },
    pending: () => active.length,
    sum(data) {
      // MPI_Allreduce may round differently on each rank, and ranks must take the same decisions.
      for (let at = 0; at < data.length; at += CHUNK) {
        const piece = data.subarray(at, at + CHUNK);
        const own = new Float64Array(new ArrayBuffer(piece.byteLength));
        own.set(piece);
        reduce(own, piece, piece.length, double, plus, 0, world, collective);
        wait();
        // Used again, the copy cannot have been collected while MPI read it.
        own.fill(0, 0, 1);
        broadcast(piece, 0);
      }
    },
    broadcast,
    finalize: bind('Finalize', 'void'),
  };
}
