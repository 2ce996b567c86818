/** What each built-in kernel does, for a reader who does not know LAPACK's names. */

const TS = 'TS, “triangle on square”';
const TT = 'TT, “triangle on triangle”';

const MEANINGS = new Map(
  Object.entries({
    gemm: 'Multiplies two tiles, and adds the product to a third or subtracts it.',
    syrk: 'Multiplies a tile by its own transpose, and updates a tile on the diagonal with that.',
    trsm: 'Divides a tile by a triangular tile, that is, solves a triangular system.',
    trmm: 'Multiplies a tile by a triangular tile.',
    potrf: 'Factors a tile on the diagonal into a triangle times its transpose: Cholesky on one tile.',
    trtri: 'Inverts a triangular tile.',
    lauum: 'Multiplies a triangular tile by its own transpose.',
    rotg: 'Finds the rotations that update or downdate a Cholesky factor, on a tile of its diagonal.',
    rot: 'Applies the rotations of an update to a tile below the diagonal.',
    getrf:
      'Factors a column of tiles into a lower and an upper triangle (LU), choosing which rows to exchange.',
    swap: 'Makes the row exchanges that LU chose, in another column of tiles.',

    geqrt: 'Turns one tile into a triangle by reflections: QR on one tile.',
    unmqr: 'Applies the reflections that made a triangle to another tile of the same row.',
    tsqrt: `Zeroes a full tile, using a triangular tile above it (${TS}).`,
    tsmqr: `Repeats the zeroing of a full tile on two more tiles of the same rows (${TS}).`,
    ttqrt: `Zeroes a triangular tile, using another above it (${TT}).`,
    ttmqr: `Repeats the zeroing of a triangular tile on two more tiles of the same rows (${TT}).`,
    geqp: 'Takes steps of QR with the largest column first, to find how many columns are independent.',

    takePanel: 'Copies out the strip of columns that is to be zeroed next.',
    putPanel: 'Copies a finished strip of columns back into the matrix.',
    bandUnmqr: 'Applies the reflections that made a triangle to one tile, from one side.',
    bandTsmqr: `Repeats the zeroing of a full tile on two more tiles, from one side (${TS}).`,
    bandTtmqr: `Repeats the zeroing of a triangular tile on two more tiles, from one side (${TT}).`,
    twoSidedUnmqr: 'Applies reflections to one tile from both the left and the right.',
    hermitianUnmqr: 'Applies reflections from both sides to a symmetric tile on the diagonal.',
    hermitianTsmqr: `Repeats the zeroing of a full tile on 2 x 2 symmetric tiles, from both sides (${TS}).`,
    hermitianTtmqr: `Repeats the zeroing of a triangular tile on 2 x 2 symmetric tiles, from both sides (${TT}).`,
    chaseHermitian: 'Narrows a stretch of a symmetric band of diagonals, until three diagonals are left.',
    chaseGeneral: 'Narrows a stretch of a band of diagonals, until two diagonals are left.',
    unchase: 'Undoes the narrowing of the band on a block of vectors, so that they belong to the band again.',
    tridiagonalValues: 'Finds the eigenvalues of a matrix of three diagonals.',
    bidiagonalValues: 'Finds the singular values of a matrix of two diagonals.',
    tridiagonalLeaf: 'Finds the eigenvalues and vectors of a small piece of a matrix of three diagonals.',
    bidiagonalLeaf: 'Finds the singular values and vectors of a small piece of a matrix of two diagonals.',
    eigenRoots: 'Finds eigenvalues of two solved pieces that are being joined.',
    singularRoots: 'Finds singular values of two solved pieces that are being joined.',
    eigenWeights:
      'Recomputes the coupling of two pieces, so that their joint eigenvectors stay perpendicular.',
    singularWeights:
      'Recomputes the coupling of two pieces, so that their singular vectors stay perpendicular.',
    deflateColumns: 'Sets aside the vectors that the joining of two pieces leaves as they are.',
    mergeColumns: 'Combines the vectors of two solved pieces into those of the whole.',
    pickColumns: 'Copies chosen columns into their places in the result.',

    add: 'Adds or subtracts two tiles, into a third.',
    axpby: 'Adds a multiple of one tile to a multiple of another, in place.',
    merge: "Makes four of the additions of Strassen's product in one pass.",
    clearPartial: 'Fills a spare tile with zeros, so that it can collect part of a long sum.',
    addPartial: 'Adds a tile that holds part of a long sum to another.',
    copy: 'Copies a tile.',
    transfer: "Copies a tile between the caller's array and the tiles, and sums the sizes of its entries.",
    transferChecked:
      "Copies a tile in from the caller's array, and checks that the matrix is symmetric there.",
    transferMirrored: 'Copies a tile out to both halves of a symmetric result.',
    measure: 'Measures the size of each column of a tile.',
    weigh: "Multiplies the sizes of a tile's entries by a vector, to estimate an error.",
    gemmSizes: "Multiplies the sizes of a tile's entries by another tile, to estimate an error.",
    residual: 'Computes what a solution leaves unexplained, B − A·X, with twice the usual digits.',

    barrier: 'Does no work: all earlier tasks must end before any later one starts.',
    send: 'Sends data to another process.',
    receive: 'Waits for data from another process.',
    synchronize: 'Waits until every process has come this far.',
  }),
);

/** A graph that has nothing to do with matrices may use these names in another sense. */
const EVERYDAY = ['add', 'copy', 'measure', 'merge', 'residual', 'rot', 'swap', 'transfer', 'weigh'];
const NAMES_A_TILE = /\w\(\d+(,\d+)?\)/;

/** `label` is that of one of the kernel's tasks. Undefined for a kernel of the user's own. */
export function kernelMeaning(kernel: string, label: string): string | undefined {
  return EVERYDAY.includes(kernel) && !NAMES_A_TILE.test(label) ? undefined : MEANINGS.get(kernel);
}
