// All overlays at a glance, the troubled ones first.

import { get } from './api.js';
import { byId, element, fillList, number, setText, showError } from './dom.js';
import { troublesOf } from './overlay-panel.js';
import { Table } from './table.js';

const POLL_MILLIS = 3000;
let table;
let timer;

export const fetchOverlays = async () => (await get(['overlays'], { limit: 10000 })).items;

export function setUpOverview() {
  table = new Table('overlays', 'overlay', [
    { key: 'name', title: 'Overlay', draw: ({ name }) => element('a', { href: `#${new URLSearchParams({ overlay: name })}` }, name) },
    { key: 'health', title: 'Health' },
    { key: 'nodes', title: 'Nodes', draw: (row) => number(row.nodes) },
    { key: 'links', title: 'Links', draw: (row) => number(row.links) },
    { key: 'kind', title: 'Kind' },
    { key: 'activity', title: 'Activity' },
  ]);
}

export function showOverview(shown) {
  byId('overview').hidden = !shown;
  document.querySelectorAll('.of-overlay').forEach((part) => part.classList.toggle('away', shown));
  return shown && refresh();
}

async function refresh() {
  clearTimeout(timer);
  timer = setTimeout(() => byId('overview').hidden || refresh().catch(showError), POLL_MILLIS);
  const overlays = await fetchOverlays();
  if (byId('overview').hidden) return;
  fillList('overlay', overlays.map(({ name }) => name), 'option');
  setText('overview-note', overlays.length ? '' : 'There is no overlay yet. Upload one, or run "reweave found" on its first host.');
  table.show(overlays.map(({ name, mode, nodeCount, edgeCount, runningPlan, health }) => ({
    name,
    health: health.healthy ? 'No faults' : `⚠ ${troublesOf(health).join(' ')}`,
    nodes: nodeCount,
    links: edgeCount,
    kind: mode === 'AGENTS' ? 'live agents' : 'simulated',
    activity: [runningPlan && 'a plan is running', health.intent && `intent ${health.intent.toLowerCase()}`].filter(Boolean).join(', '),
    urgency: (health.connected ? 0 : 4) + (health.healthy ? 0 : 2) + (mode === 'AGENTS' ? 1 : 0),
  })));
}
