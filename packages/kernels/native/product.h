/* c = alpha a b + beta c for matrices of either kind: a thin product, or up to four real ones on the planes. */

static TARGET void product_of_planes(matrix c, double alpha, matrix a, matrix b, double beta, double *work) {
  gemm(c.re, alpha, a.re, b.re, beta, work);
  if (!c.sign) return;
  if (a.sign && b.sign) gemm(c.re, -alpha * a.sign * b.sign, imaginary(a), imaginary(b), 1, work);
  gemm(imaginary(c), a.sign ? alpha * a.sign * c.sign : 0, imaginary(a), b.re, beta, work);
  if (b.sign) gemm(imaginary(c), alpha * b.sign * c.sign, a.re, imaginary(b), 1, work);
}

/* A shorter piece would cost the real products more than the cache saves them. */
enum { SHORTEST_PIECE = 4 * MR };

/* With one long side, the four products go piece by piece, so that each piece is fetched from memory once. */
static TARGET void product_in_pieces(matrix c, double alpha, matrix a, matrix b, double beta, double *work) {
  const idx m = c.re.rows, n = c.re.cols, depth = a.re.cols, longest = imax(depth, imax(m, n));
  const idx piece = cached_doubles() / (2 * (m + n + depth - longest)) / MR * MR;
  if (piece < SHORTEST_PIECE || longest < 2 * piece) {
    product_of_planes(c, alpha, a, b, beta, work);
    return;
  }
  for (idx at = 0; at < longest; at += piece) {
    const idx size = imin(piece, longest - at);
    if (longest == depth) {
      product_of_planes(c, alpha, submatrix(a, 0, at, m, size), submatrix(b, at, 0, size, n), at ? 1 : beta, work);
    } else if (longest == m) {
      product_of_planes(submatrix(c, at, 0, size, n), alpha, submatrix(a, at, 0, size, depth), b, beta, work);
    } else {
      product_of_planes(submatrix(c, 0, at, m, size), alpha, a, submatrix(b, 0, at, depth, size), beta, work);
    }
  }
}

static TARGET void product(matrix c, double alpha, matrix a, matrix b, double beta, double *work) {
  const idx m = c.re.rows, n = c.re.cols;
  if (m == 0 || n == 0) return;
  const int has_terms = a.re.cols > 0 && alpha != 0;
  if (has_terms && n <= m && is_thin(a.re, n)) thin_product(c, alpha, a, b, beta, work);
  else if (has_terms && is_thin(b.re, m)) thin_product(flipped(c), alpha, flipped(b), flipped(a), beta, work);
  else if (c.re.rs != 1) product(flipped(c), alpha, flipped(b), flipped(a), beta, work);
  else if (c.sign) product_in_pieces(c, alpha, a, b, beta, work);
  else gemm(c.re, alpha, a.re, b.re, beta, work);
}
