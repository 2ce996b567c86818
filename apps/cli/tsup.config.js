import { program } from '@tilewise/presets/tsup';

// Splitting keeps what a command imports lazily out of the start of every other.
export default program({ splitting: true, clean: true });
