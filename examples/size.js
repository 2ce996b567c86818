/**
 * The script's one argument. Exits with a message unless it is a whole number of `least` or more.
 * @param {string} what
 * @param {{ usual: number, least: number }} sizes
 * @returns {number}
 */
export function sizeArgument(what, { usual, least }) {
  const size = Number(process.argv[2] ?? usual);
  if (Number.isInteger(size) && size >= least) return size;
  console.error(`The number of ${what} must be a whole number of ${least} or more, not ${process.argv[2]}.`);
  process.exit(2);
}
