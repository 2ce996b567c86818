// A page has no files, and so no tuning profile.
import type * as node from './host.js';

export const clock: typeof node.clock = performance;

export const profilePath: typeof node.profilePath = () => undefined;

export const readText: typeof node.readText = () => undefined;
