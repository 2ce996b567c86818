export { default } from '@tilewise/presets/eslint';
