"use strict";
// Saving, the draft that outlives a reload, and a file that changed on disk meanwhile.
function Saving(state, text) {
  const byId = (id) => document.getElementById(id);
  const kept = Workbench.draft.get(state.draft) ?? {};
  let disk = { text: state.text, stamp: state.stamp };
  let stamp = disk.stamp; // of the file that the edit started from
  let earlier = kept.earlier; // an edit that was set aside for the file on disk

  function lines(own, other) {
    const shared = new Set(other.split("\n"));
    return own.split("\n").flatMap((line) => [shared.has(line) ? line : element("mark", {}, line), "\n"]);
  }

  function refresh() {
    const typed = text.now().text;
    if (typed === disk.text) stamp = disk.stamp;
    const [isEdited, isBehind] = [typed !== disk.text, stamp !== disk.stamp];
    if (isEdited || earlier !== undefined) Workbench.draft.set(state.draft, { earlier, ...(isEdited && { text: typed, stamp }) });
    else Workbench.draft.drop(state.draft);
    byId("saved").textContent = isEdited ? "Not saved yet" : "Saved";
    byId("discard").hidden = !isEdited;
    byId("conflict").hidden = !isBehind && earlier === undefined;
    if (byId("conflict").hidden) return;
    const mine = isBehind ? typed : earlier;
    byId("theirs").replaceChildren(...lines(disk.text, mine));
    byId("mine").replaceChildren(...lines(mine, disk.text));
    byId("adopt").hidden = !isBehind;
    byId("dismiss").hidden = isBehind;
  }

  async function save() {
    const typed = text.now().text;
    byId("save-problems").replaceChildren();
    try {
      ({ stamp } = await Workbench.post(state.urls.save, { text: typed, stamp }));
      disk = { text: typed, stamp };
      refresh();
      return true;
    } catch (error) {
      const found = error.status === 409 && (await Workbench.get(state.urls.disk).catch(() => null));
      if (!found) return void Workbench.showProblems(error, byId("save-problems"));
      disk = found;
      refresh();
      byId("conflict").focus();
      return typed === disk.text;
    }
  }

  byId("adopt").onclick = () => {
    earlier = text.now().text;
    text.replace(disk.text);
    refresh();
    text.editor.focus();
  };
  byId("dismiss").onclick = () => {
    earlier = undefined;
    refresh();
    text.editor.focus();
  };

  if (kept.text !== undefined) {
    stamp = kept.stamp;
    text.replace(kept.text);
  }
  text.editor.on("input", refresh);
  addEventListener("pagehide", () => text.now().text !== disk.text && refresh());
  refresh();
  return { save, discard: () => text.replace(disk.text) };
}
