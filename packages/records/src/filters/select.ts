/** Surveys the rows that are the department's visits. */
import { InputError } from "@edtwin/sim";
import { type Survey, surveyTable } from "../columns/survey.ts";
import type { Table } from "../columns/table.ts";
import type { Layout } from "../layouts/layout.ts";
import type { ReadOptions } from "../options.ts";
import { findEncounterClass } from "./encounter-class.ts";
import { filtered, nothingKept, statedFilters } from "./where.ts";

export interface Selection extends Survey {
  /** Its other rows are marked as set aside. */
  readonly table: Table;
  /** The indices of the columns that the user's --where names. */
  readonly stated: readonly number[];
  readonly notes: readonly string[];
}

/** `onSurvey` is called before any question is asked, so that a preview can offer the columns. */
export async function selectVisits(
  whole: Table,
  layout: Layout | undefined,
  options: ReadOptions,
  onSurvey: (survey: Survey) => void,
): Promise<Selection> {
  const surveyOf = async (table: Table): Promise<Survey> => {
    const survey = await surveyTable(table, layout);
    onSurvey(survey);
    if (survey.rows === 0) throw new InputError(`${whole.name} holds no visits.`);
    if (survey.columns[0].cells.length === 0) throw nothingKept(whole, options);
    return survey;
  };
  const filters = statedFilters(whole, options);
  const stated = filters.map(({ index }) => index);
  const chosen = filtered(whole, filters);
  const survey = await surveyOf(chosen);
  const { filter, note } =
    findEncounterClass({ file: whole.name, columns: survey.columns, options, layout }, stated) ?? {};
  const table = filtered(chosen, filter ? [filter] : []);
  const isChanged = filter && !survey.columns[filter.index].cells.every(filter.keeps);
  return { ...(isChanged ? await surveyOf(table) : survey), table, stated, notes: note ? [note] : [] };
}
