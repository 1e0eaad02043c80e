format: 1
title: Reservation of transmission capacity (RCRR and ETCNL TCCs)
about: >-
  Each owner's Residual Capacity Reservation Rights for one Centralized TCC Auction, its elections to
  convert them, and the limits on selling reserved TCCs.
time_zone: America/New_York
seasons: {Summer: 5, Winter: 11}

inputs:
  interface_revenue:
    about: Revenue from Residual TCCs on the interface of a zone pair, assigned to an owner in an auction.
    key: [owner, zone_pair, auction]
    covers: auction in season_of(2000-05-01) to season_of(2003-11-01)
    sparse: An owner with no revenue on an interface in an auction has no row.
    columns:
      owner: text
      zone_pair: zone_pairs
      auction: {type: season, about: "The capability period that it was held for, such as Summer 2000."}
      revenue: {type: USD, about: Only Summer 2000 to Winter 2003-2004 count. It may be negative.}
  rcrr_totals:
    about: The RCRRs between each zone pair that section 6.1 makes available for the auction being settled.
    key: [zone_pair]
    covers: (_, zone_pair, auction) in interface_revenue where auction in base_auctions
    columns:
      zone_pair: zone_pairs
      mw: {type: MW, min: 0, about: The number of RCRRs for all owners together.}
  auction_timeline:
    about: One row, with the dates that the ISO posted for the auction being settled.
    key: []
    sparse: It has a single row, and a rule that needs a date stops the run without it.
    columns:
      notice_due: {type: day, about: Last day for an owner to receive notice of its RCRRs.}
      election_due: {type: day, about: Last day for the ISO to receive an election.}
  rcrr_notices:
    about: When each owner received the ISO's notice of its RCRRs.
    key: [owner]
    sparse: An owner that got no notice has no row, which is a finding against the ISO.
    columns:
      owner: text
      notified_on: {type: day, about: The day on which the owner received it.}
  rcrr_elections:
    about: Every notice to convert RCRRs. A later one modifies an earlier; 0 MW revokes it.
    key: [election]
    sparse: An owner that converts nothing sends no election.
    columns:
      election: text
      owner: text
      zone_pair: zone_pairs
      elected_mw: {type: MW, min: 0, about: "The total to convert, not the change from an earlier notice."}
      received_at: {type: time, min: "2004-02-02 00:00", about: When the ISO received it. No version applies earlier.}
      permitted: {type: boolean, optional: true, about: Whether the ISO allowed this modification.}
  tcc_sales:
    about: Sales by transmission owners of reserved TCCs, or of their economic value.
    key: [sale]
    sparse: Only the sales that were made are listed.
    dated_by: day
    columns:
      sale: text
      owner: text
      day: {type: day, about: The day of the sale. No version applies before 2004-02-02.}
      product: {type: text, one_of: [RCRR TCC, ETCNL TCC]}
      sold: {type: text, one_of: [TCC, economic value]}
      channel:
        type: text
        one_of: [Centralized TCC Auction, Reconfiguration Auction, Direct Sale, Secondary Market, other]
  rcrr_assumptions:
    about: What `tariff solve rcrr` assumed. The run record lists it.
    optional: true
    key: [topic]
    sparse: There is one row for each assumption.
    columns: {topic: text, assumption: text}

outputs:
  rcrr_allocation: {role: supporting, title: The RCRRs allocated to each owner, party: owner}
  rcrr_tccs: {role: supporting, title: The RCRRs that each owner converted to TCCs, party: owner}
  allocation_factor: {role: supporting, title: Each owner's share of a zone pair's RCRRs, party: owner}
  negative_revenues: {role: diagnostic, warn: true, title: Negative revenues that count; check their signs}
  owners_taken_on_trust: {role: diagnostic, warn: true, title: "With no rcrr_notices, nothing confirms that these are all the owners"}

blind_spots:
  rcrr_elections:
    drop election: Nothing else in the data says which elections were sent.

versions:
  - id: "2003-12-12"
    status: accepted
    status_note: on conditions
    docket: ER04-294-000
    filed: 2003-12-12
    effective_from: 2004-02-02
    about: Conditionally accepted on 2004-02-02. Its text is read back from the redline of 2004-03-03.
    files: [allocation.tariff, elections.tariff, sales.tariff, etcnl.tariff]
  - id: "2004-03-03"
    status: filed
    docket: ER04-294-000
    filed: 2004-03-03
    effective_from: 2004-02-02
    about: The compliance filing, with the effective date that it proposes.
    files: [2004-03-03.tariff]
