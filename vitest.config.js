export { default } from '@tilewise/presets/vitest';
