/** What the labels of acuity, mode, outcome, area and weekday mean, in English, Spanish, German, French, Dutch and Italian. */
import { AREAS, type Area, InputError, MODES, OUTCOMES, suggest, TIMESTAMPS, UNKNOWN, WEEKDAYS } from "@edtwin/sim";
import { stampOfActivity } from "../columns/names.ts";
import type { Labelled } from "../options.ts";
import { anyWord, isMissing, nameWords, onlyWord, plainWords } from "./words.ts";

/** An index into the field's meanings, `UNKNOWN` for a label that says there is none, or undefined if not understood. */
export type LabelReader = (text: string) => number | undefined;

const NOT_RECORDED = onlyWord(
  "unknown unk missing blank other not_recorded not_known not_stated not_applicable not_assigned unassigned",
  "desconocido otros? unbekannt sonstige* inconnu autres? onbekend overig* sconosciuto altro",
);
const NOT_TRIAGED = anyWord(
  "not?_triaged? not_conduct_triage untriaged sin_triaje sin_clasificar keine_triage non_trie geen_triage",
);
const LEVELS = [
  "red rojo rot rouge rood rosso immediate resus resuscitation inmediat[oa] reanimacion sofort immediat onmiddellijk",
  "orange naranja oranje arancione emergent emergency very_urgent muy_urgente sehr_dringend tres_urgent (zeer|hoog)_urgent molto_urgente",
  "yellow amarillo gelb jaune geel giallo azzurro urgente? dringend",
  "green verde grun gruen vert groen standard standaard normal (semi|less)_urgent (menos|poco)_urgente (peu|moins)_urgent",
  "blue azul blau bleu blauw blu bianco no[nt]?_urgente? nicht_dringend niet_urgent",
].map((words) => onlyWord(words));
const ROMAN = ["i", "ii", "iii", "iv", "v"];
const SCALE =
  /^(?:(?:esi|ctas|ats|ktas|mts|set|triage|acuity|level|category|cat|priority|prio|nivel|prioridad|stufe|kategorie|niveau|tri|categorie|livello|codice|code|[ptul](?=\d)) ?)+/;

function readAcuity(words: string): number | undefined {
  if (NOT_TRIAGED.test(words)) return UNKNOWN;
  const bare = words.replace(SCALE, "");
  const [, digit, roman] = /^(?:0?([1-5])[ab]?|(i{1,3}|iv|v))(?: \p{L}.*)?$/u.exec(bare) ?? [];
  if (digit || roman) return digit ? Number(digit) - 1 : ROMAN.indexOf(roman);
  const numbered = /^(\D+) ([1-5])$/.exec(bare);
  if (numbered && firstMatch(LEVELS, numbered[1]) !== undefined) return Number(numbered[2]) - 1;
  // "Red - Immediate" names its level twice.
  const [, colour = "", rest = ""] = /^(\S+) (.+)$/.exec(bare) ?? [];
  const level = firstMatch(LEVELS, colour);
  return firstMatch(LEVELS, bare) ?? (level === firstMatch(LEVELS, rest) ? level : undefined);
}

const YES = onlyWord("yes y true t 1 si ja j oui wahr vrai waar vero verdadero");
const NO = onlyWord("no n false f 0 nein non nee falsch faux onwaar falso");
const AMBULANCE = anyWord(
  "amb ambulances? ambulancia ambulanza ems helicopt* paramedic* rtw ktw naw nef rth rettung* notarzt krankenwagen krankentransport",
  "smur samu vsav pompiers ziekenwagen 118 elisoccorso",
);
const NO_AMBULANCE = anyWord("(no[nt]?|sin|sans|ohne|geen|senza)_(by_)?(ambulan*|ems)");
const WALK_IN = anyWord(
  "walk* self own private public car taxi bus foot wheelchair ambulant ambulatory propios? particular a_pie",
  "selbst* fuss* privat* personnels? pied eigen lopend zelf* autonom[oa] propri[oi]?",
);
/** In the order in which they are tried: "left against advice" was seen, and "discharged to a ward" was admitted. */
const OUTCOME_WORDS = [
  ["discharged", "against_*_advice l?ama dama eloped not_admitted voluntaria contre_avis gegen_*_rat"],
  ["left", "lwbs lwot dnw without_being_seen did_not_wait not_seen walked_out fuga abandono sin_ser ohne_arzt*"],
  ["left", "parti_sans fugue niet_gezien weggelopen abbandon* allontan* ^left$"],
  [
    "died",
    "died dead death deceased expired exitus fallec* defuncion verstorben tod deces decede* overleden deced* decesso",
  ],
  ["admitted", "ward icu"],
  ["transferred", "transfer* (an)?other_hospital traslad* verleg* overgeplaatst overplaatsing trasferi*"],
  ["admitted", "admit* admission inpatient ingres* hospitali[sz]* stationa* aufnahme aufgenommen admis"],
  ["admitted", "mutation opname opgenomen ricover*"],
  [
    "discharged",
    "discharged? home alta domicili[oe] entlass* ambulant hause retour sortie huis ontslag* dimess[oa] dimissione",
  ],
].map(([outcome, words]) => [(OUTCOMES as readonly string[]).indexOf(outcome), anyWord(words)] as const);
const FAST_TRACK = anyWord(
  "fast_track* ft urgent_(care|treatment) ucc utc express_care see_(and_)?treat (circuit|filiere)_courte?",
);
/** In the order in which they are tried: "ambulatory majors" has no beds, and "low acuity" is not the acute area. */
const AREA_WORDS: readonly [Area, RegExp][] = [
  ["resuscitation", anyWord("resus* reanima* schockraum dechoc* sauv shock_room trauma_(bay|room)")],
  ["fast track", FAST_TRACK],
  ["minors", anyWord("minors? ambulatory ambulant (sub|non)_acute low_acuity vertical walking_wounded chairs")],
  ["main", anyWord("main majors? acute high_acuity trolleys? (circuit|filiere)_long(ue)?")],
];
const DAY_NAMES = [
  "mon monday lunes montag lundi maandag lunedi",
  "tue tues tuesday martes dienstag mardi dinsdag martedi",
  "wed wednesday miercoles mittwoch mercredi woensdag mercoledi",
  "thu thur thurs thursday jueves donnerstag jeudi donderdag giovedi",
  "fri friday viernes freitag vendredi vrijdag venerdi",
  "sat saturday sabado samstag samedi zaterdag sabato",
  "sun sunday domingo sonntag dimanche zondag domenica",
].map((names) => onlyWord(names));

function firstMatch(patterns: readonly RegExp[], words: string): number | undefined {
  const index = patterns.findIndex((pattern) => pattern.test(words));
  return index < 0 ? undefined : index;
}

/** Yes and no tell a mode only in a column whose name says yes to what. */
function readMode(words: string, column: string): number | undefined {
  const answer = firstMatch([NO, YES], words);
  if (NO_AMBULANCE.test(words)) return MODES.indexOf("walk-in");
  if (AMBULANCE.test(words)) return MODES.indexOf("ambulance");
  if (answer === undefined) return WALK_IN.test(words) ? MODES.indexOf("walk-in") : undefined;
  if (WALK_IN.test(column)) return 1 - answer;
  return AMBULANCE.test(column) ? answer : undefined;
}

function readArea(words: string, column: string): number | undefined {
  const answer = FAST_TRACK.test(column) ? firstMatch([NO, YES], words) : undefined;
  if (answer !== undefined) return AREAS.indexOf(answer ? "fast track" : "main");
  const [area] = AREA_WORDS.find(([, pattern]) => pattern.test(words)) ?? [];
  return area && AREAS.indexOf(area);
}

interface Vocabulary {
  readonly meanings: readonly string[];
  read(words: string, column: string): number | undefined;
}

const FLAG: Vocabulary = { meanings: ["no", "yes"], read: (words) => firstMatch([NO, YES], words) };
export const VOCABULARIES: Record<Labelled, Vocabulary> = {
  acuity: { meanings: ["1", "2", "3", "4", "5"], read: readAcuity },
  mode: { meanings: MODES, read: readMode },
  outcome: { meanings: OUTCOMES, read: (words) => OUTCOME_WORDS.find(([, pattern]) => pattern.test(words))?.[0] },
  area: { meanings: AREAS, read: readArea },
  weekday: { meanings: WEEKDAYS, read: (words) => firstMatch(DAY_NAMES, words) },
  activity: { meanings: TIMESTAMPS, read: stampOfActivity },
  left: FLAG,
  died: FLAG,
  transferred: FLAG,
  admitted: FLAG,
};

/** A sign is kept, since surveys write -1 and -9 for "unknown". */
function labelWords(text: string): string {
  const trimmed = text.replace(/^(-?\d+)[.,]0+$/, "$1");
  return /^-\d/.test(trimmed) ? trimmed : plainWords(trimmed) || trimmed;
}

export function labelReader(field: Labelled, column: string, own: Record<string, string> = {}): LabelReader {
  const { meanings, read } = VOCABULARIES[field];
  const columnWords = nameWords(column);
  const stated = new Map<string, number>();
  for (const [label, meaning] of Object.entries(own)) {
    if (meaning !== "unknown" && !meanings.includes(meaning))
      throw new InputError(`--values: "${meaning}" is no ${field}.${suggest(meaning, [...meanings, "unknown"])}`);
    stated.set(label, meanings.indexOf(meaning));
    stated.set(labelWords(label), meanings.indexOf(meaning));
  }
  return (text) => {
    const words = labelWords(text.slice(0, 200));
    const meaning = stated.get(text) ?? stated.get(words);
    if (meaning !== undefined) return meaning;
    if (isMissing(text) || NOT_RECORDED.test(words)) return UNKNOWN;
    return read(field === "activity" ? nameWords(text.slice(0, 200)) : words, columnWords);
  };
}
