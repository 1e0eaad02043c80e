title: Ordinary rules on made-up rows, to see how their time grows
time_zone: America/New_York
inputs:
  t: {key: k, columns: {k: text, g: text, at: hour, x: number, y: number}}
  series: {key: hour, columns: {hour: hour, p: number, q: number}}
versions:
  - {id: one, status: accepted, files: [growth.tariff]}
