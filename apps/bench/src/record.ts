/** What suites learn as they run, kept beside their sections in the results. */
const peers: Record<string, Record<string, string>> = {};
const warnings = new Set<string>();

/** Records a peer's version and whatever else decides its speed. */
export function noteAbout(name: string, facts: Record<string, string>): void {
  if (!peers[name]) console.error(`${name}: ${Object.values(facts).join('; ')}`);
  peers[name] = { ...peers[name], ...facts };
}

/** Records a reason to doubt the figures. Each is printed once, however many suites meet it. */
export function noteWarning(text: string): void {
  if (!warnings.has(text)) console.error(`warning: ${text}`);
  warnings.add(text);
}

export function notes(): { peers: typeof peers; warnings: string[] } {
  return { peers, warnings: [...warnings] };
}
