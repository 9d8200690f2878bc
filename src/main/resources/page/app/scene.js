// What the stage shows: an overlay, or a plan at any of its steps. It fetches no more than it can draw.

import { get } from './api.js';
import { byId, fillList, number, setText } from './dom.js';
import { Drawing } from './drawing.js';
import { linksAfter, sentence } from './steps.js';

const MAX_NODES = 400;
const MAX_LINKS = 2000;
const MAX_STEPS = 10000;
const CHANGES_OF_EACH_KIND = 60;

const fits = (nodes, links) => nodes <= MAX_NODES && links <= MAX_LINKS;

/** Resolves to a scene, which touches the page only when it is entered. */
export async function loadScene(overlay, plan) {
  if (!plan) return overlayScene(overlay);
  const whole = fits(overlay.nodeCount, overlay.edgeCount + plan.missing) && plan.length <= MAX_STEPS;
  return whole ? planScene(plan) : changesScene(overlay, plan);
}

async function overlayScene(overlay) {
  if (!fits(overlay.nodeCount, overlay.edgeCount)) {
    const note = 'This overlay is too large to draw. Plan a target to see the part that changes.';
    return new Scene({ note, names: [], first: [], linksAt: () => [] });
  }
  const { nodes, edges, directed } = await get(['overlays', overlay.name, 'topology']);
  const links = edges.map((link) => ({ ...link, kind: 'staying' }));
  return new Scene({ names: nodes.map((node) => node.id), first: edges, directed, linksAt: () => links });
}

async function planScene(plan) {
  const [source, target, { items }] = await Promise.all([
    get(['plans', plan.id, 'topology'], { side: 'source' }),
    get(['plans', plan.id, 'topology'], { side: 'target' }),
    get(['plans', plan.id, 'steps'], { limit: MAX_STEPS }),
  ]);
  return new Scene({
    length: plan.length, names: source.nodes.map((node) => node.id), directed: source.directed,
    first: source.edges, last: target.edges,
    linksAt: (position) => linksAfter(items.slice(0, position), source, target),
    stepAt: (index) => items[index],
  });
}

async function changesScene(overlay, plan) {
  const pages = await Promise.all([0, plan.missing].map((offset) =>
    get(['plans', plan.id, 'changes'], { offset, limit: CHANGES_OF_EACH_KIND })));
  const links = [...pages[0].items.filter((link) => link.change === 'ADD'), ...pages[1].items]
    .map((link) => ({ ...link, kind: link.change === 'ADD' ? 'wanted' : 'leaving' }));
  return new Scene({
    note: `Too large to draw whole. These are ${number(links.length)} of the ${number(pages[0].total)} links that change.`,
    length: plan.length, names: [...new Set(links.flatMap((link) => [link.source, link.target]))],
    directed: overlay.directed, first: links, linksAt: () => links,
    stepAt: async (offset) => (await get(['plans', plan.id, 'steps'], { offset, limit: 1 })).items[0],
  });
}

class Scene {
  unreachable = [];
  position = 0;

  constructor(script) {
    this.script = script;
  }

  enter() {
    const { note, length, names, first, last, directed } = this.script;
    setText('drawing-note', note ?? '');
    byId('drawing-note').hidden = !note;
    byId('player').hidden = length === undefined;
    byId('position').max = length ?? 0;
    fillList('names', names, 'option');
    this.drawing = new Drawing(names, first, last ?? first, directed);
  }

  leave() {
    this.drawing = null;
  }

  /** Shows the network after so many steps, with the nodes of the last of them marked. */
  async seek(wanted) {
    const { length = 0, stepAt, linksAt } = this.script;
    const position = Math.max(0, Math.min(length, wanted));
    this.position = position;
    byId('position').value = position;
    const step = position > 0 ? await stepAt(position - 1) : null;
    if (position !== this.position || !this.drawing) return;
    const marks = new Map(this.unreachable.map((name) => [name, ['unreachable']]));
    for (const role of ['actor', 'peer', 'subject'].filter((any) => step?.[any])) {
      marks.set(step[role], [...marks.get(step[role]) ?? [], role]);
    }
    // Nodes cross each other between the two layouts, so they move only around the middle of the plan.
    const blend = length ? Math.max(0, Math.min(1, 0.5 + 12 * (position / length - 0.5))) : 0;
    this.drawing.show(linksAt(position), marks, blend);
    setText('sentence', step
      ? `Step ${number(position)} of ${number(length)}: ${sentence(step)}`
      : length ? 'Before the first step. Move the slider to preview the plan.' : 'The overlay is the target already.');
  }
}
