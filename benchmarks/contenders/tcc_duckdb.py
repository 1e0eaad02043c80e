"""TCC payments in DuckDB, with integer keys and DECIMALs narrow enough to stay in 64 bits."""

import sys
from pathlib import Path

import duckdb

SQL = """
CREATE TABLE tccs AS
FROM read_csv('{contracts}/tccs.csv', types = {{'mw': 'DECIMAL(6, 1)', 'start': 'DATE', 'end': 'DATE'}});

CREATE TABLE posted AS
SELECT stamp, name, ptid, -congestion AS congestion
FROM read_csv('{prices}/*.csv', header = true, auto_detect = false, timestampformat = '%m/%d/%Y %H:%M',
              columns = {{'stamp': 'TIMESTAMP', 'name': 'VARCHAR', 'ptid': 'INTEGER', 'lbmp': 'VARCHAR',
                          'losses': 'VARCHAR', 'congestion': 'DECIMAL(8, 2)'}});

-- When the clocks go back, a node's second 01:00 is an hour of its own. Rows keep the order of the files.
CREATE TABLE repeats AS
SELECT max(rowid) AS id FROM posted WHERE hour(stamp) = 1 GROUP BY ptid, stamp HAVING count(*) = 2;

CREATE TABLE prices AS
SELECT ptid, (epoch(stamp) / 1800)::INTEGER + (rowid IN (FROM repeats))::INTEGER AS hour, stamp::DATE AS day,
       date_trunc('month', stamp)::DATE AS month, congestion
FROM posted;

CREATE TABLE paths AS
WITH nodes AS (SELECT DISTINCT name, ptid FROM posted)
SELECT t.rowid::INTEGER AS id, i.ptid AS poi, w.ptid AS pow, mw, start, "end"
FROM tccs t JOIN nodes i ON i.name = t.poi JOIN nodes w ON w.name = t.pow;

CREATE TABLE payments AS
SELECT tcc, holder, strftime(month, '%Y-%m') AS month, value
FROM (
    SELECT id, i.month, sum(round(mw * (w.congestion - i.congestion), 2)) AS value
    FROM paths p
    JOIN prices i ON i.ptid = p.poi AND i.day BETWEEN p.start AND p."end"
    JOIN prices w ON w.ptid = p.pow AND w.hour = i.hour
    GROUP BY ALL
) JOIN tccs ON tccs.rowid = id;

COPY (SELECT tcc, month, value FROM payments ORDER BY ALL) TO '{out}/tcc_payment.csv';
COPY (SELECT holder, month, sum(value) AS value FROM payments GROUP BY ALL ORDER BY ALL)
TO '{out}/holder_payment.csv';
"""

if __name__ == "__main__":
    Path(sys.argv[3]).mkdir()
    contracts, prices, out = (folder.replace("'", "''") for folder in sys.argv[1:])
    duckdb.connect().execute(SQL.format(contracts=contracts, prices=prices, out=out))
