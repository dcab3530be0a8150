import { Table, VisuallyHidden } from "@mantine/core";
import type { ReactNode } from "react";

export interface Column<Row> {
  readonly heading: string;
  readonly isNumber?: boolean;
  /** For a column of buttons or of small pictures, whose heading only a screen reader needs. */
  readonly isUnlabelled?: boolean;
  readonly width?: number | string;
  cell(row: Row, index: number): ReactNode;
}

interface DataTableProps<Row> {
  readonly label: string;
  readonly rows: readonly Row[];
  /** The first names its row. */
  readonly columns: readonly (Column<Row> | false | undefined)[];
  rowKey?(row: Row): string;
}

const MOST_COLUMNS_ON_A_PHONE = 3;

export function DataTable<Row>({ label, rows, columns: given, rowKey }: DataTableProps<Row>): ReactNode {
  const columns = given.filter((column) => !!column);
  const classOf = ({ isNumber }: Column<Row>): string | undefined => (isNumber ? "number" : undefined);
  const stacks = columns.length > MOST_COLUMNS_ON_A_PHONE;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: The keyboard must be able to scroll a table that is too wide.
    <section className={stacks ? "table stacks" : "table"} aria-label={`Table: ${label}`} tabIndex={0}>
      <Table>
        <Table.Thead>
          <Table.Tr>
            {columns.map((column) => (
              <Table.Th key={column.heading} scope="col" className={classOf(column)} w={column.width}>
                {column.isUnlabelled ? <VisuallyHidden>{column.heading}</VisuallyHidden> : column.heading}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map((row, index) => (
            <Table.Tr key={rowKey?.(row) ?? index}>
              <Table.Th scope="row">{columns[0].cell(row, index)}</Table.Th>
              {columns.slice(1).map((column) => (
                <Table.Td
                  key={column.heading}
                  className={classOf(column)}
                  data-label={column.isUnlabelled ? undefined : column.heading}
                >
                  <div>{column.cell(row, index)}</div>
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </section>
  );
}
