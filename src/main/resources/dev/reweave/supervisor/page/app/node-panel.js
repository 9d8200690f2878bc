// One node: its state, its policy and its links, and plans that change them.

import { get } from './api.js';
import { button, byId, count, element, fillRows, on, setText } from './dom.js';
import { planTarget } from './planning.js';
import { choice, onChange, show, view } from './session.js';

export async function openNode(node) {
      byId('path-to').value = '';
await show({ node, pathTo: null });
  byId('node-title').focus();
}

export function setUpNodePanel() {
  on('search', 'submit', async () => {
    const typed = byId('search-name').value;
    const known = [...byId('names').options].map((option) => option.value);
    const alike = known.filter((name) => name.toLowerCase().includes(typed.toLowerCase()));
    const name = alike.length === 1 && known.length === view.overlay.nodeCount ? alike[0] : typed;
    // The supervisor says so if there is no such node.
    await get(['overlays', choice.overlay, 'neighbourhood'], { node: name, limit: 1 });
    byId('search-name').value = '';
    await openNode(name);
  });
  on('close-node', 'click', closeNode);
  on('node', 'keydown', (event) => event.key === 'Escape' && closeNode());
  on('drain', 'click', () => planTarget({ drain: choice.node }));
  on('add-link', 'submit', async () => {
    await planTarget({ add: [[choice.node, byId('link-to').value]] });
    byId('link-to').value = '';
  });
    on('find-path', 'submit', () => show({ pathTo: byId('path-to').value }));
onChange(showNode);
}

function closeNode() {
  byId('search-name').focus();
  return show({ node: null });
}

function showNode() {
  byId('node').hidden = !view.around;
  if (!view.around) return;
  const { directed, nodes: [{ id: name, degree }], edges } = view.around;
  const links = edges.filter(({ source, target }) => source === name || target === name);
  setText('node-title', name);
  setText('node-facts', [
    ...describeMember(view.members.get(name)),
    view.report?.cutNodes.includes(name) && 'It is a cut node: its death would split the overlay.',
    `It has ${count(degree, 'link')}${links.length < degree ? `, and these are the first ${links.length}` : ''}.`,
  ].filter(Boolean).join(' '));
  fillRows('node-links', links.map((link) => ({ ...link, name, directed })), drawLink);
}

function describeMember(member) {
  if (!member) return ['It lives in the supervisor, and has no policy.'];
  const { keep, minNeighbours } = member.trust.policy;
  const policy = [
    keep.length > 0 && `its link${keep.length === 1 ? '' : 's'} to ${keep.join(', ')}`,
    minNeighbours > 0 && `at least ${count(minNeighbours, 'neighbour')}`,
  ].filter(Boolean);
  const silence = member.lastSeen ? `It has been silent since ${new Date(member.lastSeen).toLocaleString()}.` : 'It has never answered.';
  return [
    member.reachable ? 'It answers.' : silence,
        member.meshAddresses.length > 0 && `In the mesh it is ${member.meshAddresses.join(' and ')}.`,
member.address ? `Its address is ${member.address}.` : 'It is outbound-only, and has no address.',
    policy.length ? `Its policy keeps ${policy.join(', and ')}.` : 'It has no policy.',
    member.maxLinks && `It takes at most ${count(member.maxLinks, 'link')}.`,
    member.trust.authorities && `A new neighbour needs ${count(member.trust.authorities.quorum, 'signature')} of its authorities.`,
  ];
}

function drawLink({ source, target, name, directed }) {
  const peer = source === name ? target : source;
  return element('li', {},
    button(`open ${peer}`, directed ? `${source === name ? '→' : '←'} ${peer}` : peer, () => openNode(peer)),
    button(`remove ${peer}`, 'Remove…', () => planTarget({ remove: [[source, target]] }), { ariaLabel: `Remove the link to ${peer}` }));
}
