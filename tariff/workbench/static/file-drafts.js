"use strict";
// The later steps read the saved files, so they say when an edit is still waiting.
for (const notice of document.querySelectorAll("[data-unsaved]")) {
  notice.hidden = Workbench.draft.get(notice.dataset.unsaved)?.text === undefined;
}
