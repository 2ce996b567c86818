import { library } from '@tilewise/presets/tsup';

export default library({ entry: ['src/index.ts', 'src/browser.ts'] });
