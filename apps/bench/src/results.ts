/** The stored results of one run of the bench. */
import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import type { Section } from './section.js';

export const RESULTS_VERSION = 1;

const facts = z.record(z.string(), z.string());
const section: z.ZodType<Section> = z.object({
  id: z.string().optional(),
  title: z.string(),
  method: z.string(),
  columns: z.array(
    z.object({ key: z.string(), title: z.string(), decimals: z.int().min(0).max(20).optional() }),
  ),
  rows: z.array(z.record(z.string(), z.union([z.number(), z.string(), z.null(), z.array(z.number())]))),
  charts: z
    .array(
      z.object({
        kind: z.enum(['line', 'bar', 'heat']),
        x: z.string(),
        y: z.string(),
        series: z.string().optional(),
        facet: z.string().optional(),
        logX: z.boolean().optional(),
        logY: z.boolean().optional(),
        rule: z.number().optional(),
      }),
    )
    .optional(),
});
const schema = z.object({
  version: z.literal(RESULTS_VERSION),
  date: z.string(),
  command: z.string(),
  machine: z.object({
    cpu: z.string(),
    cores: z.number(),
    platform: z.string(),
    node: z.string(),
    instructionSet: z.string(),
    /** Of one core. Only the native back end can measure it. */
    peakGflops: z.number().nullable(),
  }),
  packages: facts,
  peers: z.record(z.string(), facts),
  warnings: z.array(z.string()),
  sections: z.array(section),
});

export type Results = z.infer<typeof schema>;

export async function readResults(file: string): Promise<Results> {
  let json: unknown;
  try {
    json = JSON.parse((await readFile(file, 'utf8')).replace(/^\uFEFF/, ''));
  } catch (cause) {
    throw new Error(`${file}: cannot be read as JSON: ${(cause as Error).message}`, { cause });
  }
  const version = (json as { version?: unknown } | null)?.version;
  if (version !== RESULTS_VERSION) {
    const found = version === undefined ? 'no version' : `version ${JSON.stringify(version)}`;
    throw new Error(`${file}: has ${found}, and this bench reads version ${RESULTS_VERSION}.`);
  }
  const { data, error } = schema.safeParse(json);
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw new Error(`${file}: not results of the bench, at ${path.join('.')}: ${message}`);
}
