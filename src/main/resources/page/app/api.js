import { byId, setText } from './dom.js';

let asking = null;

/** Calls a route under /api/v1. Each part of the path is one segment, whatever it holds. */
export async function call(method, path, { query = {}, body } = {}) {
  const parameters = new URLSearchParams(Object.entries(query).filter(([, value]) => value));
  const url = `api/v1/${path.map(encodeURIComponent).join('/')}?${parameters}`;
  const isJson = body && !(body instanceof Blob);
  for (;;) {
    const token = sessionStorage.getItem('token');
    const headers = { 'Content-Type': isJson ? 'application/json' : 'application/octet-stream' };
    if (token) headers.Authorization = `Bearer ${token}`;
    const response = await fetch(url, { method, headers, body: isJson ? JSON.stringify(body) : body })
      .catch(() => { throw new Error('The supervisor does not answer.'); });
    const answer = await response.json().catch(() => ({}));
    if (response.ok) return answer;
    if (response.status !== 401 || !(await askForToken(token))) {
      throw new Error(`${answer.detail ?? 'The request failed.'} (${answer.code ?? response.status})`);
    }
  }
}

export const get = (path, query) => call('GET', path, { query });

function askForToken(refused) {
  asking ??= new Promise((resolve) => {
    const dialog = byId('token-dialog');
    setText('token-hint', refused ? 'That token was refused.' : 'It is kept until you close this tab.');
    dialog.returnValue = '';
    dialog.addEventListener('close', () => {
      if (dialog.returnValue) sessionStorage.setItem('token', byId('token').value.trim());
      byId('token').value = '';
      asking = null;
      resolve(dialog.returnValue !== '');
    }, { once: true });
    dialog.showModal();
  });
  return asking;
}
