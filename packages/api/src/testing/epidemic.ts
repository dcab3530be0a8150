import { allValues, builtInModel, formatDay, simulatedBeds, uniformStream } from "@edtwin/sim";

/** A synthetic wave from 2024-01-01, simulated patient by patient with parameters that are not the typical ones. */
export function syntheticEpidemic(days = 150) {
  const values = allValues(builtInModel("bed-demand"), {
    daysInfectedToHospital: 7,
    daysWardToHealthy: 12,
    shareInfectedToHospital: 0.07,
    gammaShape: 1.5,
  });
  const counts = Array.from({ length: days }, (_, day) =>
    Math.round(300 + 3000 * Math.exp(-((((day % 150) - 80) / 25) ** 2))),
  );
  const { ward, icu } = simulatedBeds(values, [{ counts }], uniformStream(3, 0));
  const rows = counts.map((count, day) => `${formatDay(19_723 + day)},${count},${ward[day]},${icu[day]}\n`);
  return { counts, ward, text: `date,infections,ward,icu\n${rows.join("")}` };
}
