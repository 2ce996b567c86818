import { parseHTML } from 'linkedom/worker';

export const { document } = parseHTML('<html></html>');

/** Markup for one element. `content` is markup already; `escaped` makes it from text. */
export function tag(name: string, content: string | string[], attributes = ''): string {
  return `<${name}${attributes && ` ${attributes}`}>${[content].flat().join('')}</${name}>`;
}

export function escaped(text: string): string {
  return document.createTextNode(text).toString();
}
