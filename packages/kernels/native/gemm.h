/*
 * c = alpha a b + beta c, skipping whatever the three bands rule out.
 *
 * A tile is already compact, so a block of b stays unpacked in the second-level cache while panels of a,
 * MR rows each, are packed and swept across it. The next panel is fetched during the sweep.
 */

/* The size of the fewest equal parts of n that are multiples of `unit` and do not pass `most`. */
static inline idx even_part(idx n, idx most, idx unit) {
  most -= most % unit;
  const idx parts = (n + most - 1) / most;
  return ((n + parts - 1) / parts + unit - 1) / unit * unit;
}

/* One panel of a against one block of b. `packed_b` is null unless b has a band. */
INLINE void sweep(view c, double alpha, view a, view b, double beta, double *packed_a, double *packed_b, view next) {
  const idx a_first = imax(0, a.lo), a_end = imin(a.cols, a.rows + a.hi);
  const idx j_first = imax(0, c.lo) / NR * NR, j_end = imin(c.cols, c.rows + c.hi);
  if (j_first >= j_end) return;
  if (a_first < a_end) pack(packed_a + a_first * MR, MR, block(a, 0, a_first, a.rows, a_end - a_first));
  fetcher ahead = fetcher_of(next, (j_end - j_first) / NR);
  for (idx j = j_first; j < j_end; j += NR) {
    /* The whole blocks from here on that lie inside the band of c. */
    const idx plain = j - c.rows + 1 >= c.lo ? (imin(c.cols, c.hi + 1) - j) / NR * NR : 0;
    if (plain > 0 && !packed_b && a_first < a_end) {
      const view out = block(c, 0, j, c.rows, plain), right = block(b, a_first, j, a_end - a_first, plain);
      microkernel_row(&out, alpha, packed_a + a_first * MR, &right, beta, &ahead);
      j += plain - NR;
      continue;
    }
    const idx width = imin(NR, c.cols - j);
    const idx first = imax(a_first, j - b.hi), depth = imin(a_end, j + width - b.lo) - first;
    const view out = block(c, 0, j, c.rows, width);
    fetch(&ahead);
    if (depth > 0) {
      const view right = packed_b ? transposed(dense(packed_b + j * b.rows + first * NR, width, depth, NR))
                                  : block(b, first, j, depth, width);
      microkernel(&out, alpha, packed_a + first * MR, MR, &right, beta);
    } else if (beta != 1) {
      const view nothing = dense(b.p, 0, width, 0);
      microkernel(&out, 1, packed_a, MR, &nothing, beta);
    }
  }
}

/* Packs the part of each NR columns of b that meets its band. */
static TARGET void pack_band(double *to, view b) {
  for (idx j = 0; j < b.cols; j += NR) {
    const idx width = imin(NR, b.cols - j), first = first_row(b, j), depth = end_row(b, j + width - 1) - first;
    if (depth > 0) pack(to + j * b.rows + first * NR, NR, transposed(block(b, first, j, depth, width)));
  }
}

static TARGET void gemm(view c, double alpha, view a, view b, double beta, double *work) {
  const idx m = c.rows, n = c.cols, depth = a.cols;
  if (m == 0 || n == 0) return;
  if (depth == 0 || alpha == 0) {
    combine(c, 0, c, beta, c);
    return;
  }
  if (unpacked_product(c, alpha, a, b, beta)) return;

  if (n <= 3 * NR && n % NR == 0 && m >= MR && depth <= panel_terms(0) && a.rs == 1 && is_full(a) && is_full(b) && is_full(c)) {
    const idx whole = m - m % MR;
    unpacked(block(c, 0, 0, whole, n), alpha, a, b, beta);
    gemm(block(c, whole, 0, m - whole, n), alpha, block(a, whole, 0, m - whole, depth), b, beta, work);
    return;
  }

  const idx kc = even_part(depth, panel_terms(b.cs == 1), 8);
  /* A block of b with a band is packed, and so must fit in the workspace. */
  const idx nc = even_part(n, (is_full(b) ? cached_doubles() : imin(cached_doubles(), WORKSPACE - MR * MOST_TERMS)) / kc, NR);
  for (idx j = 0; j < n; j += nc) {
    for (idx k = 0; k < depth; k += kc) {
      const idx width = imin(nc, n - j), terms = imin(kc, depth - k);
      const view right = block(b, k, j, terms, width);
      double *const packed_b = is_full(right) ? NULL : work + MR * MOST_TERMS;
      if (packed_b) pack_band(packed_b, right);
      for (idx i = 0; i < m; i += MR) {
        const idx height = imin(MR, m - i), next_k = k + terms < depth ? k + terms : 0;
        const view next = i + MR < m ? block(a, i + MR, k, imin(MR, m - i - MR), terms)
                                     : block(a, 0, next_k, imin(MR, m), imin(kc, depth - next_k));
        sweep(block(c, i, j, height, width), alpha, block(a, i, k, height, terms), right, k == 0 ? beta : 1, work,
              packed_b, next);
      }
    }
  }
}
