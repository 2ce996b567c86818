// The programs in a page of Markdown.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

export const FENCED = /^( *)```(\w*)\n(.*?)^\1```$/gms;

export function codeBlocks(text) {
  return [...text.matchAll(FENCED)].map(({ 2: language, 3: source, index }) => ({
    language,
    source,
    line: text.slice(0, index).split('\n').length,
  }));
}

export function firstBlock(file, language) {
  const block = codeBlocks(readFileSync(file, 'utf8')).find((each) => each.language === language);
  assert(block, `${file} has no ${language} block`);
  return block.source;
}

/** A comment after a top-level console.log is what it prints, unless it ends in an ellipsis. */
export const promisedLines = (source) =>
  [...source.matchAll(/^console\.log\(.*\); \/\/ (.*)(?<!\.\.\.)$/gm)].map(([, promised]) => promised);
