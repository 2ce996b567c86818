import type * as node from './addon.js';

export const namedInstructionSet: typeof node.namedInstructionSet = () => undefined;

export const loadAddon: typeof node.loadAddon = () => {
  throw new Error('a browser cannot load native code');
};
