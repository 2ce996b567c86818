import { program } from '@tilewise/presets/tsup';

export default program({ entry: ['src/main.ts', 'src/simulate-once.ts'] });
