import { chromiumPath, launchBrowser } from '@tilewise/testing/browser';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { schedulePage, toSvg, tracePage } from '../../src/pictures.js';
import { speedupCurve } from '../../src/scaling.js';
import { listSchedule } from '../../src/schedulers.js';
import { chain, choleskyGraph, HOSTILE } from './fixtures.test-support.js';

describe.skipIf(!chromiumPath)('in Chromium', () => {
  let browser, page;
  const complaints = [];

  beforeAll(async () => {
    browser = await launchBrowser();
    page = await browser.newPage({ offline: true });
    page.on('request', (request) => complaints.push(request.url()));
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => complaints.push(message.text()));
  });
  afterEach(() => expect(complaints.splice(0)).toEqual([]));
  afterAll(() => browser?.close());

  const texts = (selector) => page.locator(selector).allTextContents();
  const bar = (name) => page.locator(`.task[aria-label^="${name}"]`);
  const details = async (task) => {
    await task.hover();
    return (await page.locator('#tip:visible').textContent()).split('\n');
  };

  async function openCholesky(rest?) {
    const graph = choleskyGraph(5);
    const schedule = listSchedule(graph, { processors: 3 });
    await page.setContent(await schedulePage({ title: 'Cholesky', graph, schedule, ...rest }));
  }

  it("draws each task in its kernel's colour, and marks a path of length 9t - 10", async () => {
    await openCholesky();
    const bars = await page.$$eval('.task', (all) =>
      all.map((task) => ({
        kernel: task.getAttribute('aria-label').split(' ')[0],
        colour: getComputedStyle(task).fill,
        marked: getComputedStyle(task).stroke === 'rgb(0, 0, 0)',
      })),
    );
    const legend = await page.$$eval('.legend li:has(b)', (all) =>
      Object.fromEntries(all.map(({ children: [i, b] }) => [b.textContent, i.style.backgroundColor])),
    );
    expect(bars).toHaveLength(35);
    expect(new Set(Object.values(legend)).size).toBe(4);
    for (const { kernel, colour } of bars) expect(colour).toBe(legend[kernel]);
    const flops = { potrf: 1, trsm: 3, syrk: 3, gemm: 6 };
    expect(bars.reduce((sum, { kernel, marked }) => sum + (marked ? flops[kernel] : 0), 0)).toBe(9 * 5 - 10);
  });

  it('shows details on hover, and zooms', async () => {
    await openCholesky();
    const first = bar('potrf A(0,0)');
    expect(await details(first)).toEqual([
      'potrf A(0,0)',
      'potrf on processor 0',
      'from 0 to 1, taking 1',
      'on the critical path',
    ]);
    const width = () => first.evaluate((task) => task.getBBox().width);
    const before = await width();
    await page.getByRole('button', { name: '16×' }).click();
    expect((await width()) / before).toBeCloseTo(16, 1);
    expect(await page.locator('#tip').isVisible()).toBe(false);
    expect(await page.locator('.axis:visible').getAttribute('data-zoom')).toBe('16');
  });

  it('draws the speed-up between its bounds, the trees and the table', async () => {
    await openCholesky({
      curve: speedupCurve(choleskyGraph(5), { processors: [1, 2, 3, 4] }),
      comparison: [
        { name: 'flat', criticalPath: 9, makespan: 10 },
        { name: 'greedy', criticalPath: 7, makespan: 11 },
      ],
      table: [
        [null, null],
        [8, null],
        [6, 28],
      ],
    });
    const height = (name) =>
      page.locator(`[aria-description="${name}"]`).evaluate((line) => line.getBBox().height);
    expect(await height('list schedule')).toBeLessThan(await height('rooftop bound'));
    expect(await height('list schedule')).toBeGreaterThan(await height('guarantee'));
    expect(await texts('.trees .best')).toEqual(['10', '7']);
    expect(await texts('.times td')).toEqual(['', '', '8', '', '6', '28']);
  });

  it("places a trace's tasks by time and thread", async () => {
    const traceEvents = [
      { name: 'late', cat: 'gemm', ph: 'X', ts: 6000, dur: 3000, pid: 0, tid: 10 },
      { name: 'thread_name', ph: 'M' },
      { name: 'early', cat: 'potrf', ph: 'X', ts: 5000, dur: 1000, pid: 0, tid: 2 },
    ];
    await page.setContent(await tracePage({ traceEvents }));
    const [early, late] = await Promise.all(
      ['early', 'late'].map((name) =>
        bar(name).evaluate((task) => ['x', 'y', 'width'].map((key) => task.getBBox()[key])),
      ),
    );
    expect(late[0]).toBeCloseTo(early[2], 1);
    expect(late[1]).toBeGreaterThan(early[1]);
    expect(late[2]).toBeCloseTo(3 * early[2], 1);
    expect(await details(bar('late'))).toEqual(['late', 'gemm on thread 10', 'from 1 to 4 ms, taking 3 ms']);
    expect(await texts('dd')).toEqual(['2', '2', '4 ms', '4 ms', '50.0%']);
  });

  async function expectOnlyText(title) {
    for (const [k, label] of HOSTILE.entries()) {
      expect((await details(page.locator('.task').nth(k)))[0]).toBe(label);
    }
    expect(await texts('.legend b')).toEqual(HOSTILE);
    expect(await texts('h1, title')).toEqual([title, title]);
    expect(await page.locator('script, img').count()).toBe(1);
    expect(await page.evaluate(() => window.hit)).toBeUndefined();
  }

  it('keeps hostile text as text in both pages', async () => {
    const graph = chain(HOSTILE);
    const title = `</title>${HOSTILE.join(' ')}`;
    await page.setContent(
      await schedulePage({
        title,
        graph,
        schedule: listSchedule(graph, { processors: 1, weights: 'unit' }),
        labels: HOSTILE,
        facts: HOSTILE.map((text) => [text, text]),
        comparison: HOSTILE.map((name) => ({ name, criticalPath: 1 })),
      }),
    );
    await expectOnlyText(title);
    for (const selector of ['dt', 'dd', '.trees tr:has(td) th'])
      expect(await texts(selector)).toEqual(HOSTILE);

    const events = HOSTILE.map((name, ts) => ({ name, cat: name, ph: 'X', ts, dur: 1, tid: 0 }));
    await page.setContent(await tracePage(events, { title }));
    await expectOnlyText(title);
  });

  it('reads an SVG with hostile labels as well-formed XML', async () => {
    const labels = [...HOSTILE, 'a\0\x1b\ud800\uffff', 'x'.repeat(100_000)];
    const svg = await toSvg(chain(labels.map(() => 'gemm')), { labels });
    const read = await page.evaluate((text) => {
      const image = new DOMParser().parseFromString(text, 'image/svg+xml');
      return [...image.querySelectorAll('text, script, parsererror')].map((node) => node.textContent);
    }, svg);
    expect(read).toEqual([...HOSTILE, `a${'\ufffd'.repeat(4)}`, `${'x'.repeat(199)}…`]);
  });
});
