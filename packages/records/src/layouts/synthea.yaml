name: Synthea
checked: Column names against public copies of the header of encounters.csv.
sources:
  - Public code and notes that quote the header of encounters.csv, seen without the names of their repositories
recognisedBy:
  - [START, STOP, ENCOUNTERCLASS]
columns:
  id: [Id]
  arrival: [START]
  departure: [STOP]
encounters:
  columns: [ENCOUNTERCLASS]
  emergency: [emergency]
