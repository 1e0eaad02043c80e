"use strict";
// The text editor. Offsets count characters as Python does, and so differ from the browser's after an emoji.
function RuleText(place, { file, text, words, urls }) {
  const [{ Mode }, { TextHighlightRules }, { Range }] = ["mode/text", "mode/text_highlight_rules", "range"].map((each) => ace.require(`ace/${each}`));
  const isRules = !file.endsWith(".yaml");

  function Colours() {
    const kinds = { keyword: words.keywords, "support.function": words.functions, "constant.language": words.constants };
    const word = this.createKeywordMapper(Object.fromEntries(Object.entries(kinds).map(([kind, list]) => [kind, list.join("|")])), "identifier");
    const unit = `(?: ?(?:%|(?:${words.units.filter((each) => /^\w+$/.test(each)).join("|")})\\b(?:[/^-]\\w+)*))?`;
    this.$rules = {
      start: [
        { token: "comment.doc", regex: /##.*$/ },
        { token: "comment", regex: /#.*$/ },
        { token: "text", regex: /^\s*\|.*$/ },
        { token: "string", regex: /"(?:[^"]|"")*"?|“[^”]*”?/ },
        { token: "constant.numeric", regex: `\\d{4}-\\d\\d-\\d\\d|\\d[\\d_]*(?:\\.\\d+)?${unit}` },
        { token: word, regex: /[A-Za-z_]\w*/ },
      ],
    };
  }
  Colours.prototype = Object.create(TextHighlightRules.prototype);

  const editor = ace.edit(place, {
    useWorker: false,
    mode: isRules ? Object.assign(new Mode(), { HighlightRules: Colours, lineCommentStart: "#" }) : "ace/mode/yaml",
    value: text,
    newLineMode: "unix",
    tabSize: 2,
    wrap: true,
    minLines: 14,
    maxLines: 30,
    showPrintMargin: false,
    showFoldWidgets: false,
    textInputAriaLabel: `Text of ${file}`,
    enableKeyboardAccessibility: false,
  });
  editor.renderer.setScrollMargin(6, 6);
  const input = editor.textInput.getElement();
  input.ariaLabel = `Text of ${file}`;
  input.setAttribute("aria-describedby", "keys");
  editor.commands.removeCommands(["indent", "outdent"]); // so that Tab moves on, as it does everywhere else

  const { session } = editor;
  const offset = (position) => [...editor.getValue().slice(0, session.doc.positionToIndex(position))].length;
  const position = (at) => session.doc.indexToPosition([...editor.getValue()].slice(0, at).join("").length);
  const now = () => ({ text: editor.getValue(), at: offset(editor.getCursorPosition()) });

  const completer = {
    triggerCharacters: ["."],
    async getCompletions(_editor, _session, _position, _prefix, give) {
      const { completions } = await Workbench.post(urls.complete, now()).catch(() => ({ completions: [] }));
      give(null, completions.map(({ text, kind, detail }, at) => ({ value: text, meta: kind, docText: detail, score: -at })));
    },
  };
  if (isRules) editor.setOptions({ enableBasicAutocompletion: [completer], enableLiveAutocompletion: [completer], liveAutocompletionDelay: 150 });

  let marks = [];
  return {
    editor,
    now,
    // One step, which Ctrl+Z takes back.
    replace(changed) {
      if (changed === editor.getValue()) return;
      const cursor = editor.getCursorPosition();
      session.doc.setValue(changed);
      editor.selection.moveToPosition(cursor);
    },
    goTo: (at) => editor.selection.moveToPosition(position(at)),
    mark(mistakes) {
      for (const each of marks) session.removeMarker(each);
      const range = ({ start, end }) => Range.fromPoints(position(start), position(Math.max(end, start + 1)));
      marks = mistakes.map((each) => session.addMarker(range(each), "mistake", "text"));
      session.setAnnotations(mistakes.map(({ line, cause }) => ({ row: line - 1, text: cause, type: "error" })));
    },
  };
}
