// The file of measured speeds. Without one, or with a broken one, plans use the built-in speeds.
import { profilePath, readText } from '../host.js';
import { builtInSpeeds, KERNELS, type Speeds } from './speeds.js';

export interface Profile {
  version: 1;
  /** By instruction set. */
  speeds: Record<string, Speeds>;
}

export interface Saved {
  path?: string;
  profile?: Profile;
  /** Why the file at `path` is not used. */
  problem?: string;
}

const within = (value: unknown, least: number, most: number): boolean =>
  typeof value === 'number' && value >= least && value <= most;

function parse(text: string): Profile {
  const profile = JSON.parse(text.replace(/^\uFEFF/, '')) as Profile | null;
  if (profile?.version !== 1)
    throw new Error(`its version is ${profile?.version ?? 'missing'}, and this release reads version 1`);
  if (typeof profile.speeds !== 'object' || profile.speeds === null) throw new Error('it has no speeds');
  for (const [name, speeds] of Object.entries(profile.speeds)) {
    const bad = KERNELS.find(
      (kernel) =>
        !within(speeds?.kernels?.[kernel]?.gflops, 1e-3, 1e6) || !within(speeds.kernels[kernel].half, 0, 1e6),
    );
    if (bad) throw new Error(`it has no sound speed for ${bad} on ${name}`);
    if (!within(speeds.bytesPerSecond, 1e6, 1e14))
      throw new Error(`it has no sound bytesPerSecond for ${name}`);
  }
  return profile;
}

let saved: Saved | undefined;

/** The file is read once. */
export function savedProfile(): Saved {
  if (saved) return saved;
  const path = profilePath();
  try {
    const text = path === undefined ? undefined : readText(path);
    return (saved = { path, profile: text === undefined ? undefined : parse(text) });
  } catch (error) {
    return (saved = { path, problem: (error as Error).message });
  }
}

const known = new Map<string, Speeds>();

/** `listener` hears once of a broken file. */
export function speedsOf(instructionSet: string, listener: { warn(message: string): void }): Speeds {
  let speeds = known.get(instructionSet);
  if (speeds) return speeds;
  const { path, profile, problem } = savedProfile();
  if (problem)
    listener.warn(`the profile ${path} is ignored: ${problem}. Run tilewise tune again, or delete it.`);
  known.set(instructionSet, (speeds = profile?.speeds[instructionSet] ?? builtInSpeeds(instructionSet)));
  return speeds;
}
