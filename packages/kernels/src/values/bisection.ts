// The eigenvalues of a symmetric tridiagonal T by bisection, which cannot fail. It is the way on from an iteration that
// reaches its limit. By Sylvester's law of inertia, T has as many eigenvalues under x as T − x·I has negative pivots:
//
//   p₀ = d₀ − x,   pₖ = dₖ − x − eₖ₋₁² / pₖ₋₁.

/** A pivot this near zero counts as negative, so that none divides by zero. */
const LEAST_PIVOT = 2 ** -900;

/** Enough to narrow Gershgorin's interval to well under the rounding of the norm. */
const HALVINGS = 60;

function countBelow(diagonal: Float64Array, squares: Float64Array, x: number): number {
  let count = 0;
  for (let k = 0, pivot = 1; k < diagonal.length; k++) {
    pivot = diagonal[k] - x - (k > 0 ? squares[k - 1] / pivot : 0);
    if (pivot < LEAST_PIVOT) {
      pivot = Math.min(pivot, -LEAST_PIVOT);
      count++;
    }
  }
  return count;
}

/** The eigenvalues from number `first` up. `squares` are those of the entries beside the diagonal, and at most 2¹⁰⁰. */
export function bisect(diagonal: Float64Array, squares: Float64Array, first: number): Float64Array {
  const most = (values: Float64Array): number => values.reduce((x, y) => Math.max(x, Math.abs(y)), 0);
  const bound = most(diagonal) + 2 * Math.sqrt(most(squares));
  return Float64Array.from({ length: diagonal.length - first }, (_, k) => {
    let [low, high] = [-bound, bound];
    for (let step = 0; step < HALVINGS; step++) {
      const middle = (low + high) / 2;
      if (countBelow(diagonal, squares, middle) > first + k) high = middle;
      else low = middle;
    }
    return (low + high) / 2;
  });
}
