name: RPU (France)
checked: >-
  The items against the decree, FUGUE, PSA and REO against FR Core, and the column names and the modes of leaving
  against public code. Of the transports only SMUR and VSAB were seen there, and the others are read as the words that
  they shorten. One observatory writes a death as 4, which is asked about.
sources:
  - github.com/etalab/lois-non-codifiees-et-reglements-francais, arrete/2013/arrete-du-24-juillet-2013-afsh1320206a/article-3.md
  - https://build.fhir.org/ig/Interop-Sante/hl7.fhir.fr.core/CodeSystem-fr-core-cs-circonstances-sortie.html
  - Public R that reads Alsace's RPU, and code and notes on the PMSI's modes of leaving, seen without the names of their repositories
recognisedBy:
  - [ENTREE, SORTIE, MODE_SORTIE]
columns:
  arrival: [ENTREE]
  departure: [SORTIE]
  mode: [TRANSPORT]
  outcome: [MODE_SORTIE]
  outcomeDetail: [ORIENTATION]
sites: [FINESS]
reversedScales: [GRAVITE]
codes:
  - field: mode
    columns: [TRANSPORT]
    meanings:
      ambulance: [AMBU, VSAB, SMUR, HELI]
      walk-in: [PERSO]
    unconfirmed:
      walk-in: [FO]
  - field: outcome
    columns: [MODE_SORTIE]
    meanings:
      admitted: [6]
      transferred: [7]
      discharged: [8]
      died: [9]
    unconfirmed:
      died: [4]
  # The other orientations name a kind of ward, in this hospital or another, and MODE_SORTIE says which.
  - field: outcome
    columns: [ORIENTATION]
    meanings:
      left: [PSA, FUGUE, FUG]
      discharged: [SCAM, REO, DOM]
      unknown: [CHIR, HAD, HDT, HMS, HO, MED, OBST, REA, SC, SI, UHCD]
