import { program } from '@tilewise/presets/tsup';

export default program({
  entry: [
    'src/main.ts',
    'src/compare-once.ts',
    'src/simulate-once.ts',
    'src/experiment-once.ts',
    'src/read-once.ts',
    'src/mpi-once.ts',
  ],
});
