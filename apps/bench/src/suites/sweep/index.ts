import { info, type Options } from '@tilewise/linalg';
import { ourRoutine } from '../../calls/call.js';
import { CALLS } from '../../calls/index.js';
import type { Flags } from '../../flags.js';
import { RATIO_LIMIT } from '../../measure.js';
import { PEERS, peersBeside } from '../../peers/index.js';
import type { LoadedPeer } from '../../peers/peer.js';
import { raceInBatches, withoutFailingPeers, type Pace } from '../../race.js';
import { noteWarning } from '../../record.js';
import type { Section } from '../../section.js';
import { PEER_RATIO_LIMIT, shortlist } from '../../trial.js';
import { bandOf, BANDS, type Band } from './bands.js';
import { DEFAULT_SEED, entriesOf, labelOf, npmCanAfford, sweepCases, type SweepCase } from './cases.js';
import { optionSections } from './options.js';
import { warmUp } from './warm-up.js';
import { bandSection, everyCaseSection, worstSection, type Duel, type Outcome } from './summary.js';

const PACES: Record<Band['beside'], Pace> = {
  native: { rounds: 3, batchSeconds: 0.02, threaded: true },
  small: { rounds: 5, batchSeconds: 0.005, threaded: false },
};
/** A trial is rough, so the runner-up is timed too if it comes this close. */
const SLACK = 1.3;
const FINALISTS = 2;
/** These run on the larger cases too, in a race of their own that no target judges. mathjs is far slower there. */
const NPM_ON_LARGE_CASES = ['numpy-ts', 'ml-matrix'];
/** The first time that a call is made in a band, V8 has yet to compile it. */
const WARM_UP_SECONDS = { first: 0.2, later: 0.06 };

/** Every combination of the options that the flags name. With none, the calls get no options at all. */
function settings({ backend, threads, tiles }: Flags): (Options | undefined)[] {
  if (!backend && !threads && !tiles) return [undefined];
  return (backend ?? [undefined]).flatMap((backend) =>
    (threads ?? [undefined]).flatMap((threads) =>
      (tiles ?? [undefined]).map((tile) => ({ backend, threads, tile })),
    ),
  );
}

async function run(
  which: SweepCase,
  options: Options | undefined,
  flags: Flags,
  warmUpSeconds: number,
): Promise<Outcome> {
  const [call, { beside }] = [CALLS[which.name], bandOf(entriesOf(which))];
  const problem = call.input(which.size, which.field === 'complex');
  const own = ourRoutine(call, problem, beside === 'native' ? 'promised' : 'sync', options);
  const threads = options?.threads ?? info().cores;

  async function against(rivals: LoadedPeer[], finalists: number): Promise<Duel> {
    const [[ours], laps] = await withoutFailingPeers(rivals, labelOf(which), async (peers) => {
      const { kept } = await shortlist(peers, { call, problem, threads }, SLACK);
      return raceInBatches(
        [
          { routines: [own], limit: RATIO_LIMIT, warmUpSeconds },
          // On a large case, its trial has warmed the peer.
          {
            routines: kept.slice(0, finalists),
            limit: PEER_RATIO_LIMIT,
            warmUpSeconds: beside === 'native' ? 0 : warmUpSeconds,
          },
        ],
        (output) => call.check(problem, output),
        { ...PACES[beside], rounds: flags.repetitions ?? PACES[beside].rounds },
      );
    });
    return { ours, peer: laps.sort((x, y) => x.median - y.median).at(0) };
  }

  const duel = await against(await peersBeside(beside, flags.peers), FINALISTS);
  const npmNames = NPM_ON_LARGE_CASES.filter((name) => flags.peers?.includes(name) ?? true);
  const alsoNpm = beside === 'native' && npmCanAfford(which) && npmNames.length > 0;
  const npm = alsoNpm ? await against(await peersBeside('small', npmNames), 1) : undefined;
  const words = Object.entries(options ?? {}).flatMap(([name, value]) => (value ? `${name} ${value}` : []));
  return { ...which, setting: words.join(', '), ...duel, npm };
}

/** The bands whose peers all ran, and at their best. */
async function fairBands(outcomes: Outcome[], flags: Flags): Promise<Band[]> {
  const fair: Band[] = [];
  for (const band of BANDS.filter((band) => outcomes.some((which) => bandOf(entriesOf(which)) === band))) {
    const wanted = Object.values(PEERS).filter(
      ({ beside, optional }) => !optional && beside.includes(band.beside),
    );
    const peers = await peersBeside(band.beside, flags.peers);
    if (peers.filter(({ warnings, optional }) => !optional && warnings.length === 0).length === wanted.length)
      fair.push(band);
  }
  return fair;
}

/** Times every call on random shapes, so that no size or shape can be slow unseen. */
export async function sweep(flags: Flags): Promise<Section[]> {
  const cases = sweepCases(flags);
  if (cases.length === 0) throw new Error('Nothing to run: give --sizes that suit the jobs.');
  if (info().backend !== 'native') noteWarning(`The native back end is not in use: ${info().reason}`);

  const outcomes: Outcome[] = [];
  await warmUp(flags);
  const warm = new Set<string>();
  for (const which of cases) {
    if (which.name !== outcomes.at(-1)?.name) console.error(`sweep: ${which.name}`);
    const kind = `${which.name} ${bandOf(entriesOf(which)).beside}`;
    for (const options of settings(flags)) {
      const outcome = await run(
        which,
        options,
        flags,
        WARM_UP_SECONDS[warm.has(kind) ? 'later' : 'first'],
      ).catch((cause: Error) => {
        throw new Error(`${labelOf(which)}: ${cause.message}`, { cause });
      });
      outcomes.push(outcome);
      warm.add(kind);
    }
  }
  console.error('sweep: options');
  const [options, optionsByCase] = await optionSections(flags);
  const fair = await fairBands(outcomes, flags);
  const source = flags.sizes
    ? 'Cases of the given sizes'
    : `Random cases from seed ${flags.seed ?? DEFAULT_SEED}`;
  return [
    bandSection(outcomes, source, (band) => fair.includes(band)),
    worstSection(outcomes),
    options,
    everyCaseSection(outcomes),
    optionsByCase,
  ].filter(Boolean);
}
