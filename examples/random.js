// Seeded random numbers, so that an example has the same data on every run.
let state = 20120101;

/**
 * Uniform in (0, 1), by Park and Miller's generator.
 * @returns {number}
 */
export function uniform() {
  state = (state * 48271) % 2147483647;
  return state / 2147483647;
}

/**
 * Standard normal, by the Box-Muller transform.
 * @returns {number}
 */
export function normal() {
  return Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}
