// A provider gives the store for an address: `load(kind, name, query)` promises JSON as run/store.py writes it.
// `home` is what addresses start with.

// The whole store, packed into the page.
function inlineProvider(holder) {
  const load = once(async () => {
    const text = atob(holder.textContent);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"));
    return JSON.parse(await new Response(stream).text());
  });
  return { home: "#", load };
}

const opened = new WeakMap();
let asked = 0;

// The title and content of an address; or null, if another was asked for meanwhile.
async function viewAt(provider, kind, name, query) {
  const turn = ++asked;
  const store = await provider.load(kind, name, query);
  if (turn !== asked) return null;
  use(provider, store);
  return VIEWS.get(kind)(name, query) ?? missingView(kind, name, query);
}

function use(provider, store) {
  if (!opened.has(store)) opened.set(store, readStore(store, provider.home));
  data = opened.get(store);
}
