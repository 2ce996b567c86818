/** One experiment as a process of its own. Takes its name and a JSON request, and prints JSON. */
import { EXPERIMENTS } from './suites/system/experiments.js';

const [name, request] = process.argv.slice(2);

await EXPERIMENTS[name as keyof typeof EXPERIMENTS](JSON.parse(request)).then(
  (result) => console.log(JSON.stringify(result)),
  (error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  },
);
