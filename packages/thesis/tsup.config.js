import { library } from '@tilewise/presets/tsup';

export default library();
