/** The usual names of columns and activities, in English, Spanish, German, French, Dutch and Italian. */
import { TIMESTAMPS, type Timestamp } from "@edtwin/sim";
import { anyWord, onlyWord } from "../cells/words.ts";
import type { Duration, Labelled, Unit } from "../options.ts";

/** In the order in which they are tried: a "medical discharge" is a departure, and the "doctor's arrival" is not one. */
const STAMP_WORDS: readonly [Timestamp, RegExp][] = [
  [
    "decision",
    anyWord(
      "decision* decided dta dispo disposition bed_request* (admit|admission|discharge)_order*",
      "entscheid* besluit* beslissing decisione",
    ),
  ],
  [
    "roomed",
    anyWord(
      "roomed rooming bedded (in|into|to)_(ed_|treatment_)?(room|bed|cubicle) ed_(room|bed)",
      "^(first_)?(room|bed|cubicle|box)(_(in|placement|placed|arrival|start))?(_(date|time|datetime|dttm|dt|ts|at)){1,2}$",
    ),
  ],
  [
    "departure",
    anyWord(
      "*depart(ure|ed|s)? departure* dep discharg* disch exit* out_time time_out check(ed)?_out ed_out left leave leaves leaving",
      "salida alta egreso entlass* abgang* austritt* verlassen sortie vertrek* ontslag* uscita dimissione",
    ),
  ],
  ["triage", anyWord("*triag* triaje clasificacion ersteinsch* sichtung* tri ioa iao")],
  [
    "doctor",
    anyWord(
      "doctor* physician* provider* clinician md dr seen consult* medic[oa]l? atencion asistencia *arzt* medecin",
      "prise_en_charge pec arts artscontact gezien presa_in_carico",
    ),
  ],
  [
    "arrival",
    anyWord(
      "*arriv* arr in_time time_in check(ed)?_in ed_in registration registered presentation presented enters? llegada",
      "entrada ankunft* eintritt* eintreff* entree aankomst* binnenkomst* ingresso accesso accettazione",
    ),
  ],
];
/** These count only where no column has a plainer name: an "admission" may be to the department or to a ward. */
const VAGUE_STAMP_WORDS: readonly [Timestamp, RegExp][] = [
  ["triage", anyWord("initial_assessment")],
  ["doctor", anyWord("treatment behandlungsbeginn (start|begin)_behandeling inizio_visita ora_visita")],
  ["departure", anyWord("out end ended finish* stop fin *ende eind* fine")],
  [
    "arrival",
    anyWord("in start begin* admit* admission admision ingreso registro inicio aufnahme* debut opname* inizio"),
  ],
];
const TIME_WORDS =
  "date time datetime timestamp day fecha hora dia datum zeit uhrzeit zeitpunkt zeitstempel tag heure jour horodatage tijd tijdstip dag data ora giorno";
const VISIT_WORDS = "visit encounter attendance service ed of de di van visita visite besuch* bezoek* passage";
const GENERIC_TIME = onlyWord(`(_(${`${TIME_WORDS} ${VISIT_WORDS}`.replaceAll(" ", "|")})){1,4}`);

/** Such columns hold no time of the visit itself, however their values look. */
export const NOT_OF_THE_VISIT = anyWord(
  "*birth* dob born nacimiento geburt* naissance geboorte* nascita onset scene dispatch* previous prior next expected",
  "(?<!(admit|admission|discharge)_)order* (?<!bed_)request*",
  "export* extract* updated modified id nr number code year month week age ano jahr annee jaar anno",
);

export function stampOfName(words: string): { stamp: Timestamp; isVague: boolean } | undefined {
  const [plain] = STAMP_WORDS.find(([, pattern]) => pattern.test(words)) ?? [];
  if (plain) return { stamp: plain, isVague: false };
  const [vague] = VAGUE_STAMP_WORDS.find(([, pattern]) => pattern.test(words)) ?? [];
  return vague || GENERIC_TIME.test(words) ? { stamp: vague ?? "arrival", isVague: true } : undefined;
}

const SIDE_STEP = anyWord("order* request* decision plan* letter lab* ray imaging radiolog* ct result* nurse ward");

/** An index into `TIMESTAMPS`. "X-ray departure" and "discharge letter" are not the visit's own. */
export function stampOfActivity(words: string): number | undefined {
  const [stamp] = STAMP_WORDS.find(([, pattern]) => pattern.test(words)) ?? [];
  return stamp && (stamp === "triage" || stamp === "decision" || !SIDE_STEP.test(words))
    ? TIMESTAMPS.indexOf(stamp)
    : undefined;
}

const SPAN = "(door|arrival|time|wait|minutes|mins?|hours|seconds)";
const DURATION_WORDS: readonly [Duration, RegExp][] = [
  [
    "doorToTriage",
    anyWord(`${SPAN}_(to|2|for)_triage triage_wait* (espera|attente|attesa|wartezeit|wachttijd)_*_tria[gj]e`),
  ],
  ["doorToRoom", anyWord("(door|arrival)_(to|2)_room*")],
  ["doorToDecision", anyWord("(door|arrival)_(to|2)_(decision|dispo*)")],
  [
    "doorToDoctor",
    anyWord(
      `${SPAN}_(to|2|for)_(doc*|physician|provider|md|be_seen|treatment) wait waiting waittime`,
      "espera warte* attente wachttijd attesa",
    ),
  ],
  [
    "stay",
    anyWord(
      "(door|arrival)_(to|2)_(depart*|discharge|exit)",
      "los lov edlos stay length_of_visit visit_length duration time_in_(ed|department) total_time estancia permanencia",
      "duracion verweil* aufenthalt* dauer duree sejour verblijf* ligduur doorlooptijd duur durata permanenza",
    ),
  ],
];
/** A wait for a bed, or the duration of one step, starts elsewhere than at the door. */
const OTHER_SPAN = anyWord(
  "flag id nr number key bed boarding inpatient hospital icu lab imaging consult* treatment_duration triage_(to|duration)",
  "(doctor|physician|provider)_(to|duration) over exceed* target start end date",
);

export function durationOfName(words: string): Duration | undefined {
  return OTHER_SPAN.test(words) ? undefined : DURATION_WORDS.find(([, pattern]) => pattern.test(words))?.[0];
}

const UNIT_WORDS: readonly [Unit, RegExp][] = [
  ["seconds", anyWord("s secs? seconds? secondes secondi seconden segundos sek sekunden")],
  ["minutes", anyWord("mins? minut*")],
  ["hours", anyWord("h hrs? hours? horas std stunden heures uur uren ore")],
  ["days", anyWord("days dias tagen? jours dagen giorni")],
];

export function unitOfName(words: string): Unit | undefined {
  return UNIT_WORDS.find(([, pattern]) => pattern.test(words))?.[0];
}

export const LABEL_NAMES: Record<Labelled, RegExp> = {
  acuity: anyWord(
    "acuity esi ctas ats ktas mts manchester *triag* triaje prio* urgency urgenza urgentie* dringlichkeit* tri cimu",
    "nivel gravedad ersteinsch* colou?re? farbe couleur kleur* ^(level|category|niveau|codice|livello)$",
  ),
  mode: anyWord(
    "mode modo *ambulan* ems *transport* arrival_(by|method|means|type) (means|method)_of_arrival arrived_by walk_in medio mezzo modalita",
    "moyen *vervoer* rettung* ankunftsart einweisung* zuweisung* aankomstwijze",
  ),
  outcome: anyWord(
    "outcome dispo* discharg* exit departure destin* alta resultado entlass* verbleib orientation devenir sortie",
    "bestemming ontslag* uitkomst esito",
  ),
  area: anyWord("area zone stream pod fast_track zona bereich secteur filiere"),
  weekday: anyWord("*day dow dia *tag jour *dag giorno vdayr"),
  activity: anyWord(
    "activity event action step status concept_name actividad evento aktivit* ereignis* activite evenement",
    "activiteit gebeurtenis attivita",
  ),
  left: anyWord("lwbs left_without_being_seen did_not_wait ^left$"),
  died: onlyWord("(died|death|deceased)(_in_(ed|department))? died_ed"),
  transferred: onlyWord("transferred(_out|_to_other_hospital)?"),
  admitted: onlyWord(
    "(is_)?admit(ted)?(_to_hospital|_flag)? admission_flag hospitali[sz]ed ingresado opgenomen ricoverato",
  ),
};

const VISIT =
  "(visit|stay|encounter|case|attendance|episode|episodio|caso|visita|fall|passage|sejour|dossier|bezoek|accesso|cas)";
const KEY = "(id|no|nr|num|number|nummer|numero|key|concept_name)";
export const ID_NAME = onlyWord(`(ed_)?${VISIT}(_${KEY})? (${KEY}|n)_(de_|di_)?${VISIT} id csn`);
export const TOTALS = onlyWord("(grand_|sub_)?total[es]?(_.{0,40})? sum summe gesamt* totaal somme suma count anzahl");
