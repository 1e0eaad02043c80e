format: 1
title: Notice deadline for Critical Operating Days
about: The capability periods, and the time before which a notice is timely. Other rulebooks import it.
time_zone: America/New_York
seasons: {Summer: 5, Winter: 11}

versions:
  - id: proposal
    status: proposed
    about: Fuel Assurance Initiative, Critical Operating Day Incentives, 2015-02-26.
    files: [deadline.tariff]
