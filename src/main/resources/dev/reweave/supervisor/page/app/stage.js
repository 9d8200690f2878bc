// The drawing follows the plan's progress, and otherwise stays where the user put it.

import { byId, count, guarded, millis, on, setText } from './dom.js';
import { fit, panBy, watchPointer, zoomBy } from './drawing.js';
import { openNode } from './node-panel.js';
import { choice, onChange, show, view } from './session.js';
import { MARK_WORDS, marksOf } from './states.js';

const PAN_PIXELS = 80;
const KEYS = {
  '+': () => zoomBy(1),
  '-': () => zoomBy(-1),
  '0': fit,
  'ArrowLeft': () => panBy(PAN_PIXELS, 0),
  'ArrowRight': () => panBy(-PAN_PIXELS, 0),
  'ArrowUp': () => panBy(0, PAN_PIXELS),
  'ArrowDown': () => panBy(0, -PAN_PIXELS),
};

let shown = {};

export function setUpStage() {
  on('position', 'input', () => view.scene.seek(byId('position').valueAsNumber));
  on('previous', 'click', () => view.scene.seek(view.scene.position - 1));
  on('next', 'click', () => view.scene.seek(view.scene.position + 1));
    Object.entries({ 'zoom-in': '+', 'zoom-out': '-', 'zoom-fit': '0' }).forEach(([id, key]) => on(id, 'click', KEYS[key]));
  byId('drawing').addEventListener('keydown', (event) => {
    if (!KEYS[event.key] || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    KEYS[event.key]();
  });
  on('filter', 'change', showSelection);
  watchPointer(describe, guarded(({ name, second }) => (second && choice.node ? show({ pathTo: name }) : openNode(name))));
  onChange(showScene);
}

/** The filter and the path depend on what is drawn. */
function showSelection() {
  const { drawing } = view.scene;
  const remaining = drawing.filter(byId('filter').value);
  setText('filter-note', remaining < drawing.names.length ? `${count(remaining, 'node')} shown` : '');
  const path = drawing.markPath(choice.node, choice.pathTo);
  if (!choice.node || !choice.pathTo) setText('path', '');
  else if (!path) setText('path', `No working links in the drawing lead to ${choice.pathTo}.`);
  else setText('path', `${path.names.join(' → ')}: ${[count(path.names.length - 1, 'link'), millis(path.millis)].filter(Boolean).join(', ')}`);
}

const pairOf = ({ source, target }) => JSON.stringify([source, target].sort());

function describe(name) {
  const marks = marksOf(name, cutNodesAt(view.scene.position));
  return [name, count(view.scene.degreeOf(name), 'link'), ...marks.map((mark) => MARK_WORDS[mark])].join(' · ');
}

/** They are known for the present topology, and not for a plan's other states. */
function cutNodesAt(position) {
  const { drawn, overlay, plans, report } = view;
  const isLatestRun = drawn?.id === plans.items.find((plan) => plan.progress.applied > 0)?.id;
  const isPresent = !drawn || (position === drawn.progress.applied && (isLatestRun || drawn.baseRevision === overlay.revision));
  return new Set(isPresent ? report?.cutNodes : []);
}

async function showScene() {
  const { scene, drawn, members, report, links } = view;
  const facts = links.items.map((link) => [pairOf(link), { failing: link.health === 'FAILING', millis: link.roundTripMillis }]);
  const applied = drawn?.progress.applied ?? 0;
  const marks = JSON.stringify([choice.node, choice.pathTo, facts, report?.version, [...members.values()].map((member) => [member.reachable, member.reach])]);
  const moved = scene !== shown.scene || applied !== shown.applied;
  if (scene !== shown.scene) {
    shown.scene?.leave();
    scene.enter();
  }
  if (!moved && marks === shown.marks) return;
    const newNode = choice.node !== shown.node;
  shown = { scene, applied, marks, node: choice.node };
  const byPair = new Map(facts);
  scene.factsOf = (link) => byPair.get(pairOf(link));
  scene.onDrawn = showSelection;
  const cutNodes = cutNodesAt(applied);
  scene.marksOf = (name, position) => [
    ...marksOf(name, position === applied ? cutNodes : new Set()),
    ...name === choice.node ? ['chosen'] : [],
  ];
  await scene.seek(moved ? applied : scene.position);
  if (newNode) scene.drawing?.reveal(choice.node);
}
