import { program } from '@tilewise/presets/tsup';

export default program();
