// Requests to the server, and files to and from the user.
'use strict';

/** @typedef {[string, string]} Flag the name and value of a flag of the command */

const TOKEN = new URLSearchParams(window.location.search).get('token');

/** @param {string} method @param {string} path @param {Blob | Object} [body] @returns {Promise<Response>} rejected with the server's message */
async function send(method, path, body) {
  const response = await fetch(`/api/${path}`, {method, headers: {Authorization: `Bearer ${TOKEN}`},
    body: body instanceof Blob ? new Blob([body]) : JSON.stringify(body)})
    .catch(() => Promise.reject(new Error('The server does not answer. Is `trimpack serve` still running?')));
  if (response.ok) return response;
  throw new Error((await response.json().catch(() => ({}))).error ?? `The server answered with the status ${response.status}.`);
}

/** @param {string} method @param {string} path @param {Blob | Object} [body] @returns {Promise<any>} */
const ask = async (method, path, body) => (await send(method, path, body)).json();

/** @param {Object} plan @returns {Object} the same without what the server adds for the views */
function barePlan(plan) {
  const added = ['margins', 'target', 'window', 'gaps', 'weighings', 'remarks', 'splits', 'flight'];
  const bare = whole => Object.fromEntries(Object.entries(whole).filter(([key]) => !added.includes(key)));
  return {...bare(plan), ...(plan.loads && {loads: plan.loads.map(bare)})};
}

/** @param {string} name @param {Blob} content */
function download(name, content) {
  const address = URL.createObjectURL(content);
  element('a', {href: address, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/** @param {string} name of a file @returns {string} without its extension */
const stemOf = name => name.replace(/\.[^.]*$/, '');
