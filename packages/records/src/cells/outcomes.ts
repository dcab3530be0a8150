/** What the words for an outcome mean. */
import { OUTCOMES, type Outcome, UNKNOWN } from "@edtwin/sim";
import { anyWord } from "./words.ts";

const ADMISSION =
  "admit* admission* admis inpatient ingres* hospitali[sz]* stationa* aufnahme aufgenommen opname opgenomen ricover* interna(do|da|mento|cao)";
const TRANSFER = "transfer* traslad* verleg* overgeplaatst overplaatsing trasferi*";
const DEATH =
  "died dead death deceased expired doa mortuary morgue exitus fallec* defuncion verstorben tod deces decede* overleden deced* decesso obito falec*";
/** Places in the hospital itself. Going to one is an admission, also where the label calls it a discharge or a transfer. */
export const WARD_WORDS = [
  "wards? [mnps]?icu itu hdu ccu (intensive|critical|coronary)_care high_dependency baby_care step_down telemetry (inpatient|stroke)_unit",
  "theat(re|er)s? operating cath*_lab observation obs short_stay ssu cdu (clinical_decisions?|assessment|acute_medical)_unit",
  "planta uci uti quirofano observacion *station intensiv* funktionsbereich uhcd bloc soins_intensifs",
  "verpleegafdeling reparto obi osservazione enfermaria bloco observacao cuidados_intensivos",
].join(" ");

const NOT = "(not?|non|never|without|refus*|declined|nicht|keine?|ohne|sin|sans|pas|niet|geen|senza|nao|sem)";
const FILLER = "(_(being|been|be|first|for|an?|d|de|requiring|required?|need*|hospital)){0,3}";
const negated = (words: string): string => `${NOT}${FILLER}_(${words.replaceAll(" ", "|")})`;
const NOT_ADMITTED = anyWord(
  `${negated(ADMISSION)}(_to_(an?_|the_)?(ward|icu))?(_n?or_(referred|transferred)(_to_(an)?other_hospital)?)?`,
  "admission_(avoided|refused|declined|cancelled|not_required)",
);
const NOT_OTHER = anyWord(`${negated(`${TRANSFER} ${DEATH} die`)}(_to_(an)?other_(hospital|facility))?`);

/** In the order in which they are tried: "left against advice" was seen, and "discharged to a ward" was admitted. */
const OUTCOME_WORDS: readonly (readonly [Outcome, RegExp])[] = [
  ["died", anyWord(DEATH)],
  [
    "discharged",
    anyWord(
      "against_*_advice l?ama dama eloped elopement absconded own_risk refused_treatment lbtc self_discharge*",
      "before_(treatment|care)_(was_)?complet* voluntaria contre_avis gegen_*_rat abgebrochen contra_parecer evasao",
    ),
  ],
  [
    "left",
    anyWord(
      "lwbs lwot lwt lbt dnw without_(being_seen|being_treated) left_without_treatment did_not_wait not_seen walked_out ^left$",
      "left(\\s[a-z]+){0,4}_(before|prior_to|after|post)_(being_seen|being_treated|triage|registration|initial_assessment)",
      "left(\\s[a-z]+){0,4}_(before|prior_to)_(treatment|assessment|seen|mse)",
      "fuga abandono sin_ser (ohne|kein)_arzt* parti_sans fugue niet_gezien weggelopen abbandon* allontan* desist* nao_respond*",
    ),
  ],
  [
    "transferred",
    anyWord(
      "(an)?other_(acute_|health_)?(care_)?(hospital|facility) outside_(hospital|facility) ^extern (verleg*|transfer*)_extern* extern*_(verleg*|transfer*)",
      "otro_(hospital|centro) outr[oa]_(hospital|instituicao) autre_(hopital|etablissement) andere[ns]?_(klinik|krankenhaus)",
    ),
  ],
  ["discharged", anyWord("police transferred_(to_)?home home_observation observation_at_home observac*_domicilia*")],
  ["admitted", anyWord(WARD_WORDS, "to_(the_)?(or|floor|l_d)$ ^(or|surgery)$ intern interne internal_transfer")],
  ["transferred", anyWord(TRANSFER)],
  ["admitted", anyWord(ADMISSION, "mutation")],
  [
    "discharged",
    anyWord(
      "discharged? home released referred_to_(*_){0,3}(clinic|gp|general_practitioner|outpatients?|professional|department)",
      "treatment_completed? streamed follow_up custody usual_(place_of_)?residence",
      "alta domicil(io|ie|e) entlass* ambulant hause retour sortie huis ontslag* dimess[oa] dimissione",
    ),
  ],
];

/** An index into `OUTCOMES`. What a label denies is taken out before the rest of it is read. */
export function readOutcome(words: string): number | undefined {
  const rest = words.replace(NOT_ADMITTED, "").replace(NOT_OTHER, "");
  const [outcome] = OUTCOME_WORDS.find(([, pattern]) => pattern.test(rest)) ?? [];
  if (outcome) return OUTCOMES.indexOf(outcome);
  if (NOT_ADMITTED.test(words)) return OUTCOMES.indexOf("discharged");
  return rest === words ? undefined : UNKNOWN;
}
