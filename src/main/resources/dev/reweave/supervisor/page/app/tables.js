// The members and the links as tables, in the place of the drawing.

import { button, byId, fillList, millis, number, on, setText } from './dom.js';
import { openNode } from './node-panel.js';
import { onChange, view } from './session.js';
import { MARK_WORDS, marksOf } from './states.js';
import { Table } from './table.js';

const TABS = ['drawing', 'members', 'links'];
const MOST_SUGGESTED = 2000;

const nodeButton = (key) => (row) => button(`${key} ${row.source} ${row[key]}`, row[key], () => openNode(row[key]));

function showTab(chosen) {
  for (const tab of TABS) {
    byId(`${tab}-view`).hidden = tab !== chosen;
    byId(`show-${tab}`).ariaPressed = String(tab === chosen);
  }
}

export function setUpTables() {
  TABS.forEach((tab) => on(`show-${tab}`, 'click', () => showTab(tab)));
  const members = new Table('members', 'member', [
    { key: 'name', title: 'Member', draw: nodeButton('name') },
    { key: 'state', title: 'State' },
    { key: 'links', title: 'Links' },
    { key: 'mesh', title: 'Mesh addresses' },
    { key: 'address', title: 'Agent' },
  ]);
  const links = new Table('links', 'link', [
    { key: 'source', title: 'From', draw: nodeButton('source') },
    { key: 'target', title: 'To', draw: nodeButton('target') },
    { key: 'health', title: 'Health' },
    { key: 'roundTrip', title: 'Round trip', draw: (row) => millis(row.roundTrip) },
    { key: 'since', title: 'Since', draw: (row) => row.since && new Date(row.since).toLocaleString() },
    { key: 'message', title: 'Message' },
  ]);
  onChange(() => {
    const { overlay, report, scene } = view;
    const names = view.members.size ? [...view.members.keys()] : [...new Set([...scene.names, ...report?.cutNodes ?? []])];
    fillList('names', names.slice(0, MOST_SUGGESTED), 'option');
    byId('search-name').disabled = overlay.nodeCount === 0;
    setText('show-members', `Members (${number(overlay.nodeCount)})`);
    setText('show-links', `Links (${number(view.links.total)})`);
    members.show(memberRows(names), overlay.nodeCount);
    links.show(view.links.items.map(({ source, target, health, roundTripMillis, since, message }) => ({
      source, target, since, message, roundTrip: roundTripMillis,
      health: health === 'UNKNOWN' ? 'not checked' : health.toLowerCase(),
      urgency: health === 'FAILING' ? 2 : 0,
    })), view.links.total);
  });
}

function memberRows(names) {
  const cutNodes = new Set(view.report?.cutNodes);
  const degrees = new Map();
  view.links.items.flatMap(({ source, target }) => [source, target]).forEach((name) => degrees.set(name, 1 + (degrees.get(name) ?? 0)));
  return names.map((name) => {
    const [member, marks] = [view.members.get(name), marksOf(name, cutNodes)];
    return {
      name,
      state: [member?.reachable && 'answers', ...marks.map((mark) => MARK_WORDS[mark])].filter(Boolean).join(' · '),
      links: view.links.items.length === view.links.total ? degrees.get(name) ?? 0 : null,
      mesh: member?.meshAddresses.join(' ') || null,
      address: member?.address || null,
      urgency: marks.includes('silent') ? 2 : marks.includes('cut') ? 1 : 0,
    };
  });
}
