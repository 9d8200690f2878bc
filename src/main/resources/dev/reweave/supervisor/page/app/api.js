import { byId, setText } from './dom.js';

/** A frozen supervisor would otherwise stop the polling without a word. */
const READ_PATIENCE_MILLIS = 60000;

let asking = null;

/** Polling does not ask again for a token that the user has declined to give. */
let declined = false;

/** Sends a request under /api/v1. Each part of the path is one segment, whatever it holds. */
export async function send(method, path, { query = {}, body } = {}) {
  const parameters = new URLSearchParams(Object.entries(query).filter(([, value]) => value));
  const url = `api/v1/${path.map(encodeURIComponent).join('/')}?${parameters}`;
  const isJson = body && !(body instanceof Blob);
  for (;;) {
    const token = sessionStorage.getItem('token');
    const headers = { 'Content-Type': isJson ? 'application/json' : 'application/octet-stream' };
    if (token) headers.Authorization = `Bearer ${token}`;
    const signal = method === 'GET' ? AbortSignal.timeout(READ_PATIENCE_MILLIS) : undefined;
    const response = await fetch(url, { method, headers, signal, body: isJson ? JSON.stringify(body) : body })
      .catch(() => { throw new Error('The supervisor does not answer.'); });
    if (response.ok) return response;
    const problem = await response.json().catch(() => ({}));
    const hint = token ? 'That token was refused.' : 'This supervisor needs one. It is kept until you close this tab.';
    if (response.status !== 401 || (declined && method === 'GET') || !(await askForToken(hint))) {
      const error = new Error(`${problem.detail?.replaceAll(' maxDegree', ' the link limit') ?? 'The request failed.'} (${problem.code ?? response.status})`);
      throw Object.assign(error, { status: response.status });
    }
  }
}

export async function call(method, path, request) {
  const response = await send(method, path, request);
  return response.status === 204 ? null : response.json();
}

export const get = (path, query) => call('GET', path, { query });

/** For what may have been deleted since the page last looked. */
export const find = (path, query) => get(path, query).catch((error) => (error.status === 404 ? null : Promise.reject(error)));

/** Resolves to whether a token was given. */
export function askForToken(hint) {
  asking ??= new Promise((resolve) => {
    const dialog = byId('token-dialog');
    setText('token-hint', hint);
    byId('forget-token').hidden = !sessionStorage.getItem('token');
    dialog.returnValue = '';
    dialog.addEventListener('close', () => {
      if (dialog.returnValue === 'given') sessionStorage.setItem('token', byId('token').value.trim());
      if (dialog.returnValue === 'forget') sessionStorage.removeItem('token');
      byId('token').value = '';
      asking = null;
      declined = dialog.returnValue !== 'given';
      resolve(!declined);
    }, { once: true });
    dialog.showModal();
  });
  return asking;
}
