declare const WORKER_SOURCE: string;

/** The build of web-worker.ts. It travels as text, so that no bundler has to find a script. */
export const source: string = WORKER_SOURCE;
