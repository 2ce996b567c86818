import { numpyTs } from './numpy-ts.js';
import { openblas } from './openblas.js';
import type { Peer } from './peer.js';

export const PEERS: Record<string, Peer> = { openblas, 'numpy-ts': numpyTs };
