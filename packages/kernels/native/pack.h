/* Copies into the workspace, where columns are contiguous and hold whole vectors. */

/* Copies all of a, band or not, to columns `cs` apart, and pads each column with zeros to a whole vector. */
static TARGET void gather(double *to, idx cs, view a) {
  const idx whole = a.rows - a.rows % VL;
  const int rest = (int)(a.rows % VL);
  if (a.rs == 1) {
    for (idx j = 0; j < a.cols; j++) {
      const double *from = a.p + j * a.cs;
      if (a.rows == MR) {
        UNROLLED for (int i = 0; i < MR; i += VL) store(to + j * cs + i, load(from + i));
        continue;
      }
      for (idx i = 0; i < whole; i += VL) store(to + j * cs + i, load(from + i));
      if (rest) store(to + j * cs + whole, load_first(from + whole, rest));
    }
    return;
  }
  for (idx i = 0; i < a.rows; i += VL) {
    const idx height = imin(VL, a.rows - i);
    idx j = 0;
    for (; a.cs == 1 && j + VL <= a.cols; j += VL) {
      vec r[VL];
      UNROLLED for (int v = 0; v < VL; v++) r[v] = v < height ? load(a.p + (i + v) * a.rs + j) : splat(0);
      transpose(r);
      UNROLLED for (int v = 0; v < VL; v++) store(to + (j + v) * cs + i, r[v]);
    }
    if (a.cs == 1 && j < a.cols) {
      vec r[VL];
      const int width = (int)(a.cols - j);
      /* Rows this short are one stream, which this loop is too slow to keep coming. */
      if (j == 0) prefetch(a.p + (i + PIECE_ROWS) * a.rs), prefetch(a.p + (i + PIECE_ROWS + VL / 2) * a.rs);
      UNROLLED for (int v = 0; v < VL; v++) r[v] = v < height ? load_first(a.p + (i + v) * a.rs + j, width) : splat(0);
      transpose(r);
      UNROLLED for (int v = 0; v < VL - 1; v++) {
        if (v < width) store(to + (j + v) * cs + i, r[v]);
      }
      continue;
    }
    for (; j < a.cols; j++) {
      for (int v = 0; v < VL; v++) to[j * cs + i + v] = v < height ? a.p[(i + v) * a.rs + j * a.cs] : 0;
    }
  }
}

/* As `gather`, with zeros outside the band. */
static TARGET void pack(double *to, idx cs, view a) {
  gather(to, cs, a);
  if (is_full(a)) return;
  for (idx j = 0; j < a.cols; j++) {
    const idx first = first_row(a, j), end = end_row(a, j);
    for (idx i = 0; i < first; i += VL) store_first(to + j * cs + i, splat(0), (int)imin(VL, first - i));
    for (idx i = end; i < a.rows; i += VL) store_first(to + j * cs + i, splat(0), (int)imin(VL, a.rows - i));
  }
}
