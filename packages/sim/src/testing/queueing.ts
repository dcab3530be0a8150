/** The mean wait in an M/M/c queue. */
export function erlangCWait(servers, perMinute, minutes) {
  const load = perMinute * minutes;
  let blocking = 1;
  for (let n = 1; n <= servers; n++) blocking = (load * blocking) / (n + load * blocking);
  return ((blocking / (1 - (load / servers) * (1 - blocking))) * minutes) / (servers - load);
}
