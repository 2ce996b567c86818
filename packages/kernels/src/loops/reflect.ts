// Reflectors applied one at a time: w = τ·(head + vᴴ·body), then head −= w and body −= v·w.
import type { View } from '@tilewise/tiles';
import { endRow, firstRow } from '../primitives/band.js';
import { imag, put } from '../primitives/planes.js';

function reflectReal(v: View, j: number, tau: number, top: View, body: View): void {
  const x = v.store.data;
  const y = body.store.data;
  const first = firstRow(v, j);
  const rows = endRow(v, j) - first;
  const p = v.index(first, j);
  for (let k = 0; k < body.cols; k++) {
    const q = body.index(first, k);
    let sum = 0;
    for (let i = 0; i < rows; i++) sum += x[p + i] * y[q + i];
    const w = tau * (top.get(j, k) + sum);
    top.set(j, k, top.get(j, k) - w);
    for (let i = 0; i < rows; i++) y[q + i] -= x[p + i] * w;
  }
}

function reflectComplex(v: View, j: number, tau: number, tauImag: number, top: View, body: View): void {
  const x = v.store.data;
  const y = body.store.data;
  const first = firstRow(v, j);
  const rows = endRow(v, j) - first;
  const p = v.index(first, j);
  const pImag = p + v.plane;
  for (let k = 0; k < body.cols; k++) {
    const q = body.index(first, k);
    const qImag = q + body.plane;
    let sum = top.get(j, k);
    let sumImag = imag(top, j, k);
    for (let i = 0; i < rows; i++) {
      sum += x[p + i] * y[q + i] + x[pImag + i] * y[qImag + i];
      sumImag += x[p + i] * y[qImag + i] - x[pImag + i] * y[q + i];
    }
    const w = tau * sum - tauImag * sumImag;
    const wImag = tau * sumImag + tauImag * sum;
    put(top, j, k, top.get(j, k) - w, imag(top, j, k) - wImag);
    for (let i = 0; i < rows; i++) {
      y[q + i] -= x[p + i] * w - x[pImag + i] * wImag;
      y[qImag + i] -= x[p + i] * wImag + x[pImag + i] * w;
    }
  }
}

export function reflectEach(v: View, t: View, top: View, body: View, adjoint: boolean): void {
  for (let step = 0; step < v.cols; step++) {
    const j = adjoint ? step : v.cols - 1 - step;
    const tau = t.get(j % t.rows, j);
    if (v.plane) reflectComplex(v, j, tau, (adjoint ? -1 : 1) * imag(t, j % t.rows, j), top, body);
    else reflectReal(v, j, tau, top, body);
  }
}
