// Asks each node of a step for its verdict, which changes nothing.

import { call } from './api.js';
import { byId, fillList, on } from './dom.js';

export function setUpTrial() {
  on('primitive', 'change', () => { byId('subject').disabled = ['FUSION', 'REVERSAL'].includes(byId('primitive').value); });
  on('trial', 'submit', async () => {
    const step = { type: byId('primitive').value, actor: byId('actor').value, peer: byId('peer').value };
    if (!byId('subject').disabled) step.subject = byId('subject').value;
    const lines = [];
    fillList('verdicts', lines);
    for (const node of new Set([step.actor, step.peer, step.subject ?? step.actor])) {
      const verdict = await call('POST', ['overlays', byId('overlay').value, 'nodes', node, 'validate'], { body: step });
      lines.push(verdict.accepted ? `✓ ${node} accepts.` : `✗ ${node} rejects (${verdict.reason}): ${verdict.detail}`);
      fillList('verdicts', lines);
      if (!verdict.accepted) break;
    }
  });
}
