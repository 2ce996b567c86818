/** One comparison, as a process of its own: every library chooses its kernels as it loads. */
import { compare } from './compare.js';
import { holdBlisToAvx2 } from './peers/blis.js';
import { peersBeside } from './peers/index.js';
import type { Reply, Request } from './suites/targets/child.js';

try {
  const { which, repetitions, peers: names } = JSON.parse(process.argv[2]) as Request;
  if (process.env.TILEWISE_ISA === 'avx2' && names.includes('blis')) await holdBlisToAvx2();
  const peers = await peersBeside(which.backend, names);
  const reply: Reply = {
    comparison: await compare(which, peers, repetitions),
    kernelSets: Object.fromEntries(peers.map(({ name, about }) => [name, about.kernelSet])),
  };
  console.log(JSON.stringify(reply));
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
