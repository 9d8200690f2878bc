import cytoscape from '../webjars/cytoscape/dist/cytoscape.esm.min.mjs';
import { byId } from './dom.js';
import { layOut } from './layout.js';

const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const line = (name, more) => ({ 'line-color': colour(name), 'target-arrow-color': colour(name), ...more });
const LABELLED_UP_TO = 120;

const canvas = cytoscape({
  container: byId('drawing'),
  autounselectify: true,
  autoungrabify: true,
  maxZoom: 3,
  style: Object.entries({
    'node': {
      'width': 20, 'height': 20, 'background-color': colour('soft'), 'label': 'data(label)', 'color': colour('ink'),
      'font-size': 'data(font)', 'text-margin-y': -3, 'text-outline-color': '#fff', 'text-outline-width': 3,
    },
    'node.actor, node.peer, node.subject': {
      'width': 42, 'height': 42, 'background-color': colour('ink'), 'font-size': 26, 'font-weight': 'bold', 'z-index': 2,
    },
    'node.actor': { shape: 'diamond' },
    'node.peer': { shape: 'rectangle', width: 32, height: 32 },
    'node.subject': { shape: 'triangle' },
    'node.unreachable': { 'background-color': '#fff', 'border-width': 4, 'border-color': '#b3261e' },
    'edge': line('grey', { 'width': 2.5, 'curve-style': 'bezier', 'control-point-step-size': 22, 'arrow-scale': 1.6 }),
    'edge.directed': { 'target-arrow-shape': 'triangle' },
    'edge.wanted': line('blue', { 'line-style': 'dashed', 'line-dash-pattern': [3.5, 6], 'width': 3.5 }),
    'edge.added': line('blue', { width: 5.5 }),
    'edge.leaving': line('orange', { 'line-style': 'dashed', 'line-dash-pattern': [9, 7] }),
    'edge.temporary': line('purple', { 'line-style': 'dashed', 'line-dash-pattern': [20, 5, 4, 5], 'width': 3 }),
  }).map(([selector, style]) => ({ selector, style })),
});
const fit = () => canvas.resize().viewport(viewportFor(canvas.width(), canvas.height()));
new ResizeObserver(fit).observe(byId('drawing'));

function viewportFor(width, height) {
  const zoom = Math.max(0.1, Math.min(width, height) / 1130);
  return { zoom, pan: { x: width / 2 - 500 * zoom, y: height / 2 - 490 * zoom } };
}

/** Draws nodes that move from a layout of their first links to one of their last. */
export class Drawing {
  constructor(names, firstLinks, lastLinks, directed) {
    this.names = names;
    this.directed = directed;
    // Names may hold anything, so elements get numbers for ids.
    this.ids = new Map(names.map((name, at) => [name, `n${at}`]));
    this.from = layOut(names, firstLinks);
    this.to = lastLinks === firstLinks ? this.from : layOut(names, lastLinks, this.from);
    canvas.elements().remove();
    const font = names.length <= 50 ? 21 : 15;
    canvas.add(names.map((name) => ({ data: { id: this.ids.get(name), label: '', font } })));
    fit();
  }

  /** Links are {source, target, kind}, and marks maps a name to the words that mark it. */
  show(links, marks, fraction) {
    canvas.batch(() => {
      for (const name of this.names) {
        const [from, to, words] = [this.from.get(name), this.to.get(name), marks.get(name) ?? []];
        const plain = this.names.length <= LABELLED_UP_TO ? name : '';
        canvas.getElementById(this.ids.get(name))
          .position({ x: from.x + (to.x - from.x) * fraction, y: from.y + (to.y - from.y) * fraction })
          .classes(words.filter((word) => word !== 'subject' || !words.includes('actor')))
          .data('label', words.length ? `${name} · ${words.join(', ')}` : plain);
      }
      canvas.edges().remove();
      canvas.add(links.map(({ source, target, kind }) => ({
        data: { source: this.ids.get(source), target: this.ids.get(target) },
        classes: [kind, this.directed ? 'directed' : 'undirected'],
      })));
    });
    byId('drawing').setAttribute('aria-label', `A drawing of ${this.names.length} nodes and ${links.length} links`);
  }
}
