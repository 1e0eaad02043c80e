// A report's store is packed into its page.
const provider = inlineProvider(document.getElementById("data"));

drawCharts(summary);
provider.load().then((store) => {
  use(provider, store);
  return followAddresses();
}, () => {
  const cause = "The workings could not be opened. The file is damaged, or this browser is from before 2023.";
  summary.before(element("p.notice.bad", cause));
});
