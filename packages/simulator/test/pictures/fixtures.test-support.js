import { cholesky, GraphBuilder } from '@tilewise/dag';

export function choleskyGraph(tiles) {
  const builder = new GraphBuilder();
  cholesky(builder, builder.grid('A', tiles, tiles));
  return builder.build();
}

/** One task for each kernel name, each waiting for the one before. */
export function chain(kernels) {
  const builder = new GraphBuilder();
  const tile = builder.grid('A', 1, 1).at(0, 0);
  for (const kernel of kernels) builder.add(kernel, { updates: tile });
  return builder.build();
}

export const HOSTILE = [
  '</script><script>window.hit=1</script>',
  '"><img src=x onerror="window.hit=1">',
  "' onmouseover='window.hit=1",
  '"]; 98 -> 99 [label="',
  '<b>bold</b> <!-- ]]>',
  '&lt; &amp; &#60; &nbsp;',
  '\\N \\G \\l end\\',
  '$& ${1} é 行列 😀',
  '__proto__',
];
