// The script of a pool thread in a browser.
import type { Failure } from './failure.js';
import type { Job } from './job.js';
import type { Parcel } from './parcel.js';
import work from './thread.js';

declare const self: {
  onmessage: (event: { data: Parcel<Job> }) => void;
  onmessageerror: () => void;
  postMessage(failure: Failure | undefined): void;
  reportError(error: unknown): void;
};

self.onmessage = ({ data }) =>
  void work(data).then(
    (failure) => self.postMessage(failure),
    (error: unknown) => self.reportError(error),
  );

self.onmessageerror = () => self.reportError(new Error('a worker could not receive shared memory'));
