// What can be said of a member.

import { view } from './session.js';

export const MARK_WORDS = { silent: 'silent', cut: 'cut node', outbound: 'outbound-only' };

export function marksOf(name, cutNodes) {
  const member = view.members.get(name);
  return [
    member && !member.reachable && 'silent',
    cutNodes.has(name) && 'cut',
    member?.reach === 'OUTBOUND_ONLY' && 'outbound',
  ].filter(Boolean);
}
