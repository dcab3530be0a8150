/** What must not appear on a manager's page. */
export const MODELLING_WORDS =
  /calibrat|fitness|replication|ensemble|parameter|validation|weibull|saturat|random numbers|baseline|candidate|\bintervals?\b|\bmodels?\b|careTeam|triageNurse|\bdrift|\s--[a-z]|resources\.|durations\./i;
