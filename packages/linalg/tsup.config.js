import { browser, library } from '@tilewise/presets/tsup';

export default [library(), browser()];
