/** One comparison beside OpenBLAS, as a process of its own: both libraries choose their kernels as they load. */
import { compare, type Case } from './compare.js';
import { openblas } from './peers/openblas.js';

try {
  const peer = { ...(await openblas.load()), name: 'openblas' };
  const comparison = await compare(JSON.parse(process.argv[2]) as Case, [peer], Number(process.argv[3]));
  console.log(JSON.stringify({ comparison, about: peer.about }));
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
