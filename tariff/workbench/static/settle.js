"use strict";
// The page comes at once, and what its files hold follows as a job that can be cancelled.
(async () => {
  const [survey, problems, run, name] = ["survey", "survey-problems", "run", "run-name"].map((id) => document.getElementById(id));
  if (!survey) return;
  name.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault(); // the form's first button only checks again
    run.click();
  });
  const reply = await Workbench.act(survey.dataset.from, {}, { into: survey, problems });
  if (!reply) survey.querySelector("[role=status]").textContent = "The files have not been checked.";
  run.classList.toggle("primary", Boolean(reply?.ready));
  if (location.hash === "#found" && document.activeElement === document.body) document.querySelector("#found h2").focus();
  survey.dataset.ready = "true";
})();
